/** Storage and registries in this process, closed with the running test. */
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { profileDocument } from '../../src/profile/document.ts';
import { Registry } from '../../src/registry/registry.ts';
import { openStorage } from '../../src/storage/open.ts';
import { host } from './modes.ts';

export const plain = (id, options) => host(id, ['800x600@60'], options);

export async function open(location, options) {
  const storage = await openStorage(location, options);
  onTestFinished(() => storage.close());
  return storage;
}

export async function follow(location, log = pino({ level: 'silent' })) {
  const registry = await Registry.open(await openStorage(location), log);
  onTestFinished(() => registry.close());
  return registry;
}

export async function documentsIn(storage) {
  const documents = [];
  await storage.forEachProfile(async (profile) => void documents.push(profileDocument(profile)));
  return documents;
}

export const idsIn = (registry) => registry.snapshot.profilePage({ limit: 1000 }).items.map(({ id }) => id);
