/** The service in this process, behind supertest. Every reply is checked against the published OpenAPI document. */
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { pino } from 'pino';
import supertest from 'supertest';
import { afterAll, beforeAll, expect } from 'vitest';
import { addExamples } from '../../src/cli/server/examples.ts';
import { buildApp } from '../../src/http/app.ts';
import { Registry } from '../../src/registry/registry.ts';
import { openStorage } from '../../src/storage/open.ts';
import { newSqliteFile } from './engines.ts';

export const published = JSON.parse(readFileSync(new URL('../../openapi/openapi.json', import.meta.url), 'utf8'));
// The document leaves replies open for later releases, and optional members nullable for generators. This release's
// must have just the declared members, and leave an optional one out.
const components = JSON.parse(JSON.stringify(published.components), (_key, node) => {
  if (node?.['x-omitempty']) return { ...node, nullable: undefined };
  return node?.type === 'object' && node.properties ? { additionalProperties: false, ...node } : node;
});
const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema({ components }, 'api');

function conforms(schema, body) {
  const validate = ajv.getSchema(`api${schema.$ref}`);
  expect(validate(body), ajv.errorsText(validate.errors)).toBe(true);
}

function checkReply(method, url, reply) {
  const path = url.split('?')[0];
  const template = Object.keys(published.paths).find((each) =>
    new RegExp(`^${each.replace(/{\w+}/g, '[^/]+')}$`).test(path),
  );
  const operation = published.paths[template]?.[method];
  if (!operation) {
    if (reply.status >= 400 && method !== 'head') conforms({ $ref: '#/components/schemas/Problem' }, reply.body);
    return;
  }
  const response =
    operation.responses[reply.status] ?? (reply.status === 500 ? operation.responses.default : undefined);
  expect(response, `${method} ${template} documents ${reply.status}`).toBeDefined();
  if (!response.content) return expect(reply.text).toBe('');
  const { schema } = response.content[reply.type];
  if (schema.$ref) conforms(schema, reply.body);
  if (reply.status >= 400 && reply.status !== 500) expect(response.description).toContain(`\`${reply.body.reason}\``);
}

/** Starts the service with the examples for the tests of a file or a `describe`. */
export function useApp(options = {}) {
  const service = { logs: [] };
  beforeAll(async () => {
    const log = pino({ level: 'debug' }, { write: (line) => service.logs.push(line) });
    service.registry = await Registry.open(await openStorage(newSqliteFile()), log);
    await addExamples(service.registry, log);
    const defaults = {
      host: '127.0.0.1',
      readTokens: [],
      writeTokens: [],
      hostSecrets: [],
      requestTimeoutMs: 30_000,
      keepAliveMs: 72_000,
    };
    service.app = await buildApp({ ...defaults, ...options, registry: service.registry, log });
    service.url = await service.app.listen({ host: '127.0.0.1', port: 0 });
  });
  afterAll(async () => {
    await service.app.close();
    await service.registry.close();
  });
  service.send = async (method, url, body, headers = {}) => {
    const reply = await supertest(service.url)[method](url).set(headers).send(body);
    checkReply(method, url, reply);
    return reply;
  };
  service.get = (url, headers) => service.send('get', url, undefined, headers);
  service.delete = (url, headers) => service.send('delete', url, undefined, headers);
  service.post = (url, body, headers) => service.send('post', url, body, headers);
  service.patch = (url, body, headers) => service.send('patch', url, body, headers);
  service.put = (url, body, headers) => service.send('put', url, body, headers);
  return service;
}
