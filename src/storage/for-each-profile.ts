/** The read of an export. */
import { outputsOf, type Profile } from '../profile/profile.ts';
import type { Database } from './engine.ts';
import type { Failure } from './failures.ts';
import { checkOutputCount, countOutputs, readHead } from './head.ts';
import type { ProfileRows } from './profile-rows.ts';
import { isStored } from './write-changes.ts';

const PAGE = 500;

export async function forEachProfile(
  db: Database,
  rows: ProfileRows,
  visit: (profile: Profile) => Promise<void>,
): Promise<void> {
  const stored = db.selectFrom('profiles').selectAll().where('document', 'is not', null).orderBy('id');
  const failures: Failure[] = [];
  let outputs = 0;
  for (let after: string | undefined = ''; after !== undefined; ) {
    const page = await stored.where('id', '>', after).limit(PAGE).execute();
    for (const loaded of await rows.load(db, page)) {
      if (loaded instanceof Error) failures.push(loaded);
      else if (isStored(loaded)) {
        outputs += outputsOf(loaded.profile).length;
        await visit(loaded.profile);
      }
    }
    after = page.at(-1)?.id;
  }
  if (failures.length > 0) throw new AggregateError(failures);
  await readHead(db);
  checkOutputCount(await countOutputs(db), outputs);
}
