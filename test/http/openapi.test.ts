import { describe, expect, it } from 'vitest';
import { published, useApp } from '../support/app.ts';

const service = useApp();
const operations = Object.entries(published.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
);

it('serves the document that is committed; `npm run openapi` rewrites it', async () => {
  const { body } = await service.get('/openapi.json');
  await expect(`${JSON.stringify(body, null, 2)}\n`).toMatchFileSnapshot('../../openapi/openapi.json');
});

it('gives every operation, parameter and component a name and a description', () => {
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { operationId, summary, description, parameters = [] } of operations) {
    expect([operationId, summary, description].every(Boolean), operationId).toBe(true);
    for (const parameter of parameters) expect(parameter.description, `${operationId} ${parameter.name}`).toBeTruthy();
  }
  for (const [name, schema] of Object.entries(published.components.schemas)) {
    expect(name).toMatch(/^[A-Z]\w+$/);
    expect(schema.description, name).toBeTruthy();
    for (const [member, property] of Object.entries(schema.properties ?? {})) {
      expect(property.$ref ?? property.description, `${name}.${member}`).toBeTruthy();
    }
  }
});

it('closes every object of a request, and no object of a reply', () => {
  const objectsIn = (node) => {
    if (typeof node !== 'object' || node === null) return [];
    if (node.$ref) return objectsIn(published.components.schemas[node.$ref.split('/').at(-1)]);
    return [...(node.type === 'object' && node.properties ? [node] : []), ...Object.values(node).flatMap(objectsIn)];
  };
  const rules = (part) =>
    new Set(operations.flatMap((each) => objectsIn(each[part])).map((each) => each.additionalProperties));
  expect([rules('requestBody'), rules('responses')]).toEqual([new Set([false]), new Set([undefined])]);
});

describe('for generators', () => {
  const { schemas } = published.components;

  it('lets every optional boolean, number and enumeration be null, so that none has a value unless it is set', () => {
    for (const [name, { properties = {}, required = [] }] of Object.entries(schemas)) {
      for (const [member, property] of Object.entries(properties)) {
        const { type, enum: names } = schemas[property.$ref?.split('/').at(-1)] ?? property;
        if (required.includes(member) || !(names || /boolean|integer|number/.test(type))) continue;
        expect(property, `${name}.${member}`).toMatchObject({ nullable: true, 'x-omitempty': true });
      }
    }
  });

  it("names an operation's parameters once each, the required ones first", () => {
    for (const { operationId, parameters = [] } of operations) {
      expect(new Set(parameters.map(({ name }) => name)).size, operationId).toBe(parameters.length);
      expect(parameters.map(({ required }) => Number(required)).join(''), operationId).toMatch(/^1*0*$/);
    }
  });

  it('offers a file as bytes first, and gives Go another name for Client', () => {
    for (const { responses } of Object.values(published.paths['/outputs/{id}/advice/{target}'])) {
      expect(Object.keys(responses[200].content)[0]).toBe('application/octet-stream');
    }
    expect(schemas.Client['x-go-name']).toBe('ClientDevice');
  });
});

describe('the examples', () => {
  // The profile and the claim that the examples write are created first and deleted last.
  const rank = ({ operationId }) =>
    ({ putProfile: -2, claimHost: -1, releaseClaim: 1, deleteProfile: 2 })[operationId] ?? 0;

  it.each(operations.toSorted((a, b) => rank(a) - rank(b)))(
    'work for $operationId',
    async ({ path, method, parameters = [], requestBody }) => {
      const exampleOf = (name) => parameters.find((each) => each.name === name).example;
      const query = parameters
        .filter((each) => each.in === 'query' && 'example' in each)
        .map(({ name, example }) => [name, example]);
      const url = `${path.replace(/{(\w+)}/g, (_, name) => exampleOf(name))}?${new URLSearchParams(query)}`;
      const body = requestBody && (requestBody.content['application/json']?.example ?? '1\n1920, 1080, 60\n');
      const isReport = path.endsWith('/display');
      if (isReport) await service.put('/claims/report?client=1080p-tv&among=my-host');
      const headers = isReport ? { 'if-match': (await service.get('/profiles/my-host/claim')).headers.etag } : {};
      const reply = await service.send(method, url, body, headers);
      expect(reply.status, reply.text).toBeLessThan(300);
    },
  );
});

it("lets the docs page call through a proxy's path prefix", async () => {
  const { servers } = (await service.app.inject('/docs/json')).json();
  expect(new URL(servers[0].url, 'http://proxy/prefix/docs/json').pathname).toBe('/prefix/');
});
