import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../problems.ts';
import type { AuditCursor } from '../storage/audit.ts';
import { type Cause, causeOf, Failure } from '../storage/failures.ts';
import type { Storage } from '../storage/storage.ts';
import type { Follower, Log } from './follower.ts';

const POLL_MS = 200;
/** While requests wait. A claim crosses between replicas twice before its caller has the display. */
const QUICK_POLL_MS = 40;
/** The audit rests this many times as long as it works, up to a limit unless it had to load everything. */
const AUDIT_REST = { times: 100, longestMs: 2000, afterLoadMs: 30_000 };

/** Each call takes the audit a step further, if that is due, and loads afresh at a difference. */
function auditor(storage: Storage, follower: Follower, log: Log): () => Promise<void> {
  let [after, dueAt]: [AuditCursor, number] = [{ profile: '', list: '' }, 0];
  return async () => {
    const startedAt = performance.now();
    if (startedAt < dueAt) return;
    const restMs = (): number => AUDIT_REST.times * (performance.now() - startedAt);
    try {
      after = await storage.audit(follower.snapshot, follower.position, after);
      dueAt = performance.now() + Math.min(restMs(), AUDIT_REST.longestMs);
    } catch (error) {
      if (causeOf(error) !== 'not-whole') throw error;
      log.warn(`The database differs from memory, and is loaded afresh. ${messageOf(error)}`);
      await follower.loadAfresh();
      // A finding can outlast the load, as a damaged index does. It must not keep the replica loading.
      dueAt = performance.now() + Math.max(restMs(), AUDIT_REST.afterLoadMs);
    }
  };
}

/** A write catches up too, so a replica that is busy with those needs none. */
function isQuickPollDue({ snapshot, currentAt }: Follower): boolean {
  return snapshot.leases.watchers.count > 0 && performance.now() - currentAt > QUICK_POLL_MS / 2;
}

/** Learns of other processes' writes until it is stopped. `onPolled` is told why a poll failed, or that it did not. */
export async function poll(
  storage: Storage,
  follower: Follower,
  { log, stopped, onPolled }: { log: Log; stopped: AbortSignal; onPolled(failure?: Cause): void },
): Promise<void> {
  const audit = auditor(storage, follower, log);
  let logged: string | undefined;
  let polledAt = performance.now();
  while (await sleep(QUICK_POLL_MS, true, { signal: stopped }).catch(() => false)) {
    if (performance.now() < polledAt + POLL_MS && (logged || !isQuickPollDue(follower))) continue;
    try {
      await follower.exclusively(() => follower.catchUp().then(audit));
      if (logged) log.info('The database can be read again.');
      logged = undefined;
      onPolled();
    } catch (error) {
      const cause = causeOf(error);
      // Once one damaged profile is mended, the log must name the next.
      const finding = error instanceof Failure ? error.message : cause;
      if (stopped.aborted || finding === logged) continue;
      log.warn({ err: error, cause }, 'Cannot read the database. Reads go on from memory.');
      logged = finding;
      onPolled(cause);
    } finally {
      polledAt = performance.now();
    }
  }
}
