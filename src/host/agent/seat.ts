/** What an agent does to this machine's displays: to one output, or with none named to any. */
import { compareTimings, isInterlaced, type Mode, type Timing, turned } from '../../modes/mode.ts';
import { messageOf } from '../../problems.ts';
import type { OutputDocument, ProfileDocument } from '../../schema/profile.ts';
import type { LiveOutput } from '../../sources/system.ts';
import type { Warn } from '../../sources/warnings.ts';
import { type Limits, withinLimitsOf } from '../../streaming/policies/policy.ts';
import { type Applied, apply } from '../apply/apply.ts';
import { type LockedDisplay, whileLocked } from '../apply/lock.ts';
import { findOutput, pickOutput } from '../apply/pick-output.ts';
import { ADD_DOES_NOTHING, checkWish, makesModes, type Wish } from '../apply/plan.ts';
import { otherStreams, restore } from '../apply/restore.ts';
import { readState } from '../apply/state.ts';
import { runUntil } from '../systems/run-tool.ts';
import { currentSession } from '../systems/systems.ts';

/** The members that an agent reads. */
export interface Claim {
  readonly id: string;
  readonly outputName?: string;
  readonly client: Timing;
  readonly mode: Mode;
  readonly created?: boolean;
  readonly limits?: Limits;
  readonly display?: { readonly mode?: Timing; readonly error?: string };
}

export interface Seat {
  /** The machine's profile, cut down to the seat and with what the agent can do. */
  profileOf(captured: ProfileDocument): Promise<ProfileDocument>;
  shows(claim: Claim, mode: Timing): Promise<boolean>;
  set(claim: Claim): Promise<Applied>;
  restore(): Promise<unknown>;
}

export async function openSeat(given: Omit<Wish, 'client'>, say: (line: string) => void, warn: Warn): Promise<Seat> {
  const session = currentSession();
  const { system } = session;
  const { maxWidth, maxHeight } = given;
  checkWish(system, given);
  const read = (): Promise<LiveOutput[]> => system.outputs(runUntil());
  const locked = <Result>(use: (display: LockedDisplay) => Promise<Result>) =>
    whileLocked(session, use, performance.now());

  // An output's number can change, and its name does not.
  const first = given.output !== undefined || given.add ? await read() : [];
  const own = given.output === undefined ? undefined : findOutput(system, first, given.output);
  const sample = own ?? first[0];
  const adds = given.add === true && sample !== undefined && (await makesModes(system, runUntil(), sample));
  if (given.add && !adds) warn(ADD_DOES_NOTHING);
  const wishFor = ({ outputName }: Claim) => ({ ...given, add: adds, output: own?.name ?? outputName });

  /** A false `createsModes` ends the true one of an earlier run. */
  function reported(output: OutputDocument): OutputDocument {
    return { ...output, maxWidth, maxHeight, createsModes: adds || output.createsModes === true };
  }

  return {
    async profileOf({ adapters, ...profile }) {
      const isOwn = ({ name }: OutputDocument): boolean => own === undefined || name === own.name;
      const listed = adapters.map((adapter) => ({ ...adapter, outputs: adapter.outputs.filter(isOwn).map(reported) }));
      if (own === undefined) return { ...profile, adapters: listed };
      const withOwn = listed.filter(({ outputs }) => outputs.length > 0);
      if (withOwn.length > 0) return { ...profile, adapters: withOwn };
      // A capture leaves out one that has nothing plugged in.
      const { name } = findOutput(system, await read(), own.name);
      return { ...profile, adapters: [{ outputs: [reported({ name, modes: [] })] }] };
    },
    async shows(claim, mode) {
      const { output } = pickOutput(system, await read(), wishFor(claim));
      return output.current !== undefined && compareTimings(turned(output, output.current), mode) === 0;
    },
    set: (claim) =>
      locked(async (display) => {
        const { client, mode, created, outputName = '' } = claim;
        // An earlier claim, whose end the agent has not seen, may have had another output.
        const isElsewhere = own === undefined && otherStreams(readState(display.file) ?? [], outputName).length > 0;
        if (isElsewhere) await restore(display, say).catch((error) => warn(messageOf(error)));
        const claimed = { mode: { ...turned({}, mode), interlaced: isInterlaced(mode) }, isNew: created === true };
        // The caller sees only the error, and the cause is in a warning.
        let cause = '';
        function note(warning: string): void {
          cause = `${warning} `;
          warn(warning);
        }
        const { maxWidth, maxHeight, align = 1 } = withinLimitsOf(given, claim.limits ?? {});
        return apply(display, { ...wishFor(claim), maxWidth, maxHeight, align, client, claimed }, note).catch(
          (error) => {
            throw new Error(cause + messageOf(error));
          },
        );
      }),
    restore: () => locked((display) => restore(display, say, own?.name)),
  };
}
