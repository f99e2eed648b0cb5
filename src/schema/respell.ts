/** Walks a value beside its schema and gives every name and value its standard spelling. */
import { quote } from '../problems.ts';
import * as spellings from './spellings.ts';

/** The parts of JSON Schema that this project uses. */
export interface Schema {
  readonly type?: string;
  readonly title?: string;
  readonly nullable?: boolean;
  readonly enum?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly items?: Schema;
  readonly maxItems?: number;
  readonly additionalProperties?: Schema | boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly 'x-expected'?: string;
}

/** A member that does not belong where it stands. `path` grows as the error climbs out of the value. */
export class StrayMember extends Error {
  readonly path: string[];

  constructor(name: string, detail: string) {
    super(detail);
    this.path = [name];
  }
}

function within(error: unknown, key: string | number): unknown {
  if (error instanceof StrayMember) error.path.unshift(String(key));
  return error;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withStandardNames(given: Record<string, unknown>, names: readonly string[]): Record<string, unknown> {
  const renamed: Record<string, unknown> = {};
  for (const key of Object.keys(given)) {
    const name = names.find((each) => each.toLowerCase() === key.toLowerCase());
    if (name === undefined) {
      const mend = names.length > 0 ? `Remove it, or use one of ${names.join(', ')}` : 'Remove it';
      throw new StrayMember(key, `is unknown (its value is ${quote(given[key])}). ${mend}`);
    }
    if (name in renamed) throw new StrayMember(key, `repeats ${name}. Give it once`);
    renamed[name] = given[key];
  }
  return renamed;
}

/** Serialisers write null for a member left out. Only a nullable member takes it at its word. */
function nullFor(member: Schema | undefined): null | undefined {
  return member?.nullable ? null : undefined;
}

function objectRespeller(properties: Readonly<Record<string, Schema>>, fromText: boolean): spellings.Respell {
  const names = Object.keys(properties);
  const members = new Map(Object.entries(properties).map(([name, schema]) => [name, respeller(schema, fromText)]));
  return function respellObject(object: unknown): unknown {
    if (!isObject(object)) return object;
    for (const key in object) {
      const respell = members.get(key);
      if (respell === undefined) return respellObject(withStandardNames(object, names));
      const given = object[key];
      try {
        const value = given === null ? nullFor(properties[key]) : respell(given);
        if (value !== given) object[key] = value;
      } catch (error) {
        throw within(error, key);
      }
    }
    return object;
  };
}

function arrayRespeller(item: Schema, maxItems: number, fromText: boolean): spellings.Respell {
  const respell = respeller(item, fromText);
  return (value) => {
    const items: unknown = fromText && typeof value === 'string' ? [value] : value;
    if (!Array.isArray(items) || items.length > maxItems) return items;
    return items.map((each, index) => {
      try {
        return respell(each);
      } catch (error) {
        throw within(error, index);
      }
    });
  };
}

/** A fraction with neither part is a rate left out. */
function rateRespeller(respellParts: spellings.Respell): spellings.Respell {
  return (value) => {
    if (!isObject(value)) return spellings.rate(value);
    const rate = respellParts(value) as Record<string, unknown>;
    return rate.numerator === undefined && rate.denominator === undefined ? undefined : rate;
  };
}

function withoutNulls(map: unknown): unknown {
  if (isObject(map)) for (const key in map) if (map[key] === null) delete map[key];
  return map;
}

/** The respeller may change its argument. `fromText` is for queries and paths, where every value is a string. */
export function respeller(schema: Schema, fromText: boolean): spellings.Respell {
  if (schema.enum) return spellings.SDK_SPELLINGS[schema.title ?? ''] ?? spellings.nameAmong(schema.enum);
  if (schema.properties) {
    const respell = objectRespeller(schema.properties, fromText);
    return schema.title === 'Rate' ? rateRespeller(respell) : respell;
  }
  if (isObject(schema.additionalProperties) && !schema.additionalProperties.nullable) return withoutNulls;
  if (schema.items) return arrayRespeller(schema.items, schema.maxItems ?? Number.POSITIVE_INFINITY, fromText);
  if (schema.type === 'boolean') return fromText ? spellings.booleanInText : spellings.booleanInBody;
  if (schema.type === 'integer' && fromText) return spellings.wholeNumber;
  if (schema.type === 'number' && fromText) return spellings.decimalNumber;
  return (value) => value;
}
