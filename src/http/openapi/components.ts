/** Gives the OpenAPI document its named schemas: closed where a request uses them, open where a reply does. */

import { asArguments, type Node, schemaForGenerators } from './generators.ts';

type Schemas = Record<string, Node>;

/** Rebuilds a tree from the leaves up. `change` is told whether a node lies in a reply. */
function rebuild(node: unknown, change: (copy: Node, inReply: boolean) => Node, inReply = false): unknown {
  if (Array.isArray(node)) return node.map((item) => rebuild(item, change, inReply));
  if (typeof node !== 'object' || node === null) return node;
  const entries = Object.entries(node).map(([key, value]) => [
    key,
    rebuild(value, change, inReply || key === 'responses'),
  ]);
  return change(Object.fromEntries(entries), inReply);
}

/** The titles of the objects that requests take. */
function closedTitles(paths: unknown): Set<unknown> {
  const titles = new Set<unknown>();
  rebuild(paths, (node, inReply) => {
    if (!inReply && node.additionalProperties === false) titles.add(node.title);
    return node;
  });
  return titles;
}

/** Moves each schema that has a title into `schemas`, and leaves a reference in its place. */
function hoist(paths: unknown, schemas: Schemas): unknown {
  const inRequests = closedTitles(paths);
  return rebuild(paths, ({ 'x-expected': _, ...node }, inReply) => {
    // Replies gain members from release to release, on which a strict client must not fail.
    if (inReply && node.additionalProperties === false) delete node.additionalProperties;
    if (Array.isArray(node.parameters)) node.parameters = asArguments(node.parameters);
    const { title, examples, 'x-description': description = node.description, ...schema } = node;
    if (typeof title !== 'string') return node;
    const name = inReply && inRequests.has(title) ? `${title}Reply` : title;
    // A body's or parameter's copy of a schema has lost its example to that place, so the copies are merged.
    const example = Array.isArray(examples) ? { example: examples[0] } : {};
    schemas[name] = { ...schema, description, ...example, ...schemas[name] };
    return { $ref: `#/components/schemas/${name}` };
  });
}

export function withComponents(document: { paths?: unknown; components?: object }): object {
  const { paths, components, ...rest } = document;
  const schemas: Schemas = {};
  const hoisted = hoist(paths, schemas);
  const sorted = Object.fromEntries(
    Object.keys(schemas)
      .sort()
      .map((name) => [name, schemaForGenerators(name, schemas)]),
  );
  return { ...rest, paths: hoisted, components: { ...components, schemas: sorted } };
}
