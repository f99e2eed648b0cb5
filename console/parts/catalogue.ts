/** The catalogue's devices, and screens that are typed as `2556x1179@120`. */
import type { components } from '../api/schema.d.ts';
import type { Timing } from './timing.ts';

export type Client = components['schemas']['Client'];

const KINDS: Record<Client['kind'], string> = {
  phone: 'Phones',
  handheld: 'Handhelds',
  tablet: 'Tablets',
  laptop: 'Laptops',
  monitor: 'Monitors',
  tv: 'Televisions',
};

export function byKind(clients: readonly Client[]): [heading: string, clients: Client[]][] {
  return Object.entries(KINDS).map(([kind, heading]) => [heading, clients.filter((client) => client.kind === kind)]);
}

/** The width, the height and the rate, as they were typed. */
export function typedParts(client: string): string[] {
  return /^([^x×]*)[x×]([^@]*)@(.*)$/i.exec(client)?.slice(1) ?? ['', '', ''];
}

export function screenOf(client: string, catalogue: readonly Client[]): (Timing & Partial<Client>) | undefined {
  const device = catalogue.find(
    ({ id }) =>
      id ===
      client
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join('-'),
  );
  if (device) return device;
  const [width = '', height = '', rate = ''] = typedParts(client);
  const [numerator = 0, denominator = 1] = rate.split('/').map(Number.parseFloat);
  const screen = { width: Number(width), height: Number(height), refreshRate: { numerator, denominator } };
  return screen.width > 0 && screen.height > 0 && numerator > 0 ? screen : undefined;
}
