/** Why a database fails, in words that say what to mend. */
import { messageOf, quote } from '../problems.ts';

interface CauseKind {
  /** PostgreSQL's SQLSTATEs and the starts of SQLite's messages. */
  readonly codes: readonly string[];
  /** What the caller of a write, or the user of a command, is told. */
  readonly detail: string;
}

const kinds = {
  'no-answer': {
    codes: [],
    detail: 'The database did not confirm the write, which may or may not be stored. Repeat it shortly.',
  },
  'disk-full': {
    codes: ['53100', 'database or disk is full'],
    detail: "The database's disk is full. Free some space on it, then try again.",
  },
  'disk-error': {
    codes: ['58030', 'disk I/O error'],
    detail: "The database's disk gave an I/O error. Check its free space, quota and health, then try again.",
  },
  'read-only': {
    codes: ['25006', '42501', 'attempt to write a readonly database'],
    detail: "The database is read-only. Let modematch write to the file and its folder, or to PostgreSQL's primary.",
  },
  encoding: {
    codes: ['22P05'],
    detail: "The database's encoding lacks a character in this text. Leave it out, or move to a UTF8 database.",
  },
  'not-whole': {
    codes: ['42P01', '42P10', 'XX001', 'no such table', 'database disk image is malformed', 'file is not a database'],
    detail: 'The database is being restored, or is damaged. Try again once it is whole, or restore a backup.',
  },
  'file-replaced': {
    codes: [],
    detail: "The database's file has been removed or replaced. Restart modematch.",
  },
  'newer-format': {
    codes: [],
    detail: 'A newer modematch has migrated the database. Upgrade this replica.',
  },
  'insufficient-memory': {
    codes: [],
    detail:
      "The database's new state does not fit in memory beside the old one. Restart modematch, with more memory if the registry has grown.",
  },
  'older-format': {
    codes: [],
    detail: 'The database has gone back to an earlier format, as by a restore. Restart a replica, which migrates it.',
  },
} as const satisfies Record<string, CauseKind>;

export type Cause = keyof typeof kinds;

export const CAUSES: Readonly<Record<Cause, CauseKind>> = kinds;
export const CAUSE_NAMES = Object.keys(kinds) as Cause[];

/** A failure that modematch found itself. */
export class Failure extends Error {
  readonly kind: Cause;

  constructor(kind: Cause, message = CAUSES[kind].detail) {
    super(message);
    this.kind = kind;
  }
}

export function notWhole(finding: string): Failure {
  const mend = 'Wait if a restore is running. Else restore a backup, or export what is left into a new database';
  return new Failure('not-whole', `The database is not whole: ${finding}. ${mend}.`);
}

export function damaged(profileId: string, finding: string): Failure {
  const mend = 'Import that profile again, or restore a backup';
  return new Failure('not-whole', `The stored profile ${quote(profileId)} is damaged: ${finding}. ${mend}.`);
}

/** The SQLSTATE or Node's code. For SQLite it is the message, since the driver gives only some errors their number. */
export function codeOf(error: unknown): string {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  return String(code === 'ERR_SQLITE_ERROR' ? message : code);
}

export function causeOf(error: unknown): Cause {
  if (error instanceof Failure) return error.kind;
  const code = codeOf(error);
  return CAUSE_NAMES.find((cause) => CAUSES[cause].codes.some((start) => code.startsWith(start))) ?? 'no-answer';
}

/** For a command: a driver's own words, followed by the mend if there is one. */
export function explained(error: unknown): string {
  const cause = causeOf(error);
  if (error instanceof Failure || cause === 'no-answer') return messageOf(error);
  return `${messageOf(error)}. ${CAUSES[cause].detail}`;
}
