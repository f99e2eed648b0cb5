/** What client generators need beyond a correct document. docs/clients.md tells which were tried. */

export type Node = Record<string, unknown>;

interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly required?: boolean;
}

/** oapi-codegen has a `Client` type of its own. */
const GO_NAMES: Record<string, string> = { Client: 'ClientDevice' };

/** In C# a member of such a type always has a value, which is sent: false, 0 or the first of the enumeration. */
function isValueType({ type, enum: names }: Node): boolean {
  return names !== undefined || type === 'boolean' || type === 'integer' || type === 'number';
}

/** `x-omitempty` keeps Go from sending null for a member that was not set, which in a patch would remove it. */
function asOptional(member: Node, schemas: Record<string, Node>): Node {
  const named = typeof member.$ref === 'string' ? schemas[member.$ref.split('/').at(-1) as string] : undefined;
  if (!member.nullable && !isValueType(named ?? member)) return member;
  // NSwag reads `nullable` beside a reference, where other generators ignore it. Round an `allOf` it would lose the
  // enumeration with a `type`, and validators refuse it without one.
  return { ...member, type: (named ?? member).type, nullable: true, 'x-omitempty': true };
}

export function schemaForGenerators(name: string, schemas: Record<string, Node>): Node {
  const schema = schemas[name] as Node & { properties?: Record<string, Node>; required?: string[] };
  const members = Object.entries(schema.properties ?? {}).map(([key, member]) => [
    key,
    schema.required?.includes(key) ? member : asOptional(member, schemas),
  ]);
  return { ...schema, properties: schema.properties && Object.fromEntries(members), 'x-go-name': GO_NAMES[name] };
}

/**
 * Parameters become a method's arguments: so one of each name, and the required ones first. Those keep their order,
 * since callers pass them by position.
 */
export function asArguments(parameters: readonly Parameter[]): Parameter[] {
  const inPath = new Set(parameters.flatMap((each) => (each.in === 'path' ? each.name : [])));
  const distinct = parameters.filter((each) => each.in === 'path' || !inPath.has(each.name));
  return distinct.toSorted((a, b) => Number(b.required ?? false) - Number(a.required ?? false));
}
