/** Every way in which modematch refuses a call: one table for the replies, the OpenAPI document and the help pages. */

export const HRESULTS = {
  DXGI_ERROR_INVALID_CALL: '0x887A0001',
  DXGI_ERROR_NOT_FOUND: '0x887A0002',
  DXGI_ERROR_MORE_DATA: '0x887A0003',
  DXGI_ERROR_UNSUPPORTED: '0x887A0004',
  DXGI_ERROR_NOT_CURRENTLY_AVAILABLE: '0x887A0022',
  D3DERR_INVALIDCALL: '0x8876086C',
  D3DERR_NOTAVAILABLE: '0x8876086A',
} as const;

export type ErrorCode = keyof typeof HRESULTS;

export interface ProblemKind {
  readonly status: number;
  readonly title: string;
  /** Absent where Windows has no word for the failure. */
  readonly code?: ErrorCode;
  readonly help: string;
}

const invalidCall = { status: 400, title: 'Invalid call', code: 'DXGI_ERROR_INVALID_CALL' } as const;
const notFound = { status: 404, title: 'Not found', code: 'DXGI_ERROR_NOT_FOUND' } as const;
// Not 503: the replica is healthy, and no load balancer should eject it.
const notAvailable = {
  status: 409,
  title: 'Not currently available',
  code: 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE',
} as const;
const d3d9InvalidCall = { status: 400, title: 'Invalid call', code: 'D3DERR_INVALIDCALL' } as const;
const d3d9NotAvailable = { status: 422, title: 'Not available', code: 'D3DERR_NOTAVAILABLE' } as const;

const kinds = {
  'invalid-request': { ...invalidCall, help: 'A member, parameter or header is unknown, missing or has a bad value.' },
  'malformed-json': { ...invalidCall, help: 'The body is empty, is not JSON, or nests too deeply.' },
  'size-half-specified': { ...invalidCall, help: 'Give both width and height, or neither.' },
  'format-required': { ...invalidCall, help: 'The dxgi policy needs a format in the mode, or a device in the query.' },
  'option-needs-policy': {
    ...invalidCall,
    help: 'maxWidth, maxHeight, align, rotate, hdr and alternatives work with the at-least and streaming policies only.',
  },
  'invalid-profile': { ...invalidCall, help: 'The profile contradicts itself or exceeds a limit.' },
  'unreadable-file': { ...invalidCall, help: 'The file is empty, cut short, damaged or of no known kind.' },
  'not-a-mode-list': { ...invalidCall, help: 'The file tells only the current mode, as a dxdiag report does.' },
  'no-modes': { ...invalidCall, help: 'The file is of a known kind but lists no usable mode.' },
  'wrong-file-kind': { ...invalidCall, help: 'The posted file is not of the kind that the target in the path writes.' },
  'profile-not-found': { ...notFound, help: 'No profile has this id. GET /profiles lists them.' },
  'output-not-found': { ...notFound, help: 'No output has this id. GET /outputs lists them.' },
  'claim-not-found': {
    ...notFound,
    help: 'No living claim has this id: it was never made, or has ended. Stop its stream, since another may get the host.',
  },
  'route-not-found': { ...notFound, help: 'Nothing is served at this path. /docs lists the routes.' },
  'no-matching-mode': {
    ...notFound,
    status: 422,
    title: 'No matching mode',
    help: 'The format, stereo setting, device, size limit or policy leaves the output no mode to offer.',
  },
  'more-data': {
    status: 422,
    title: 'More data',
    code: 'DXGI_ERROR_MORE_DATA',
    help: 'The list is longer than capacity. Ask again with the value of required.',
  },
  'device-unsupported': {
    status: 422,
    title: 'Unsupported',
    code: 'DXGI_ERROR_UNSUPPORTED',
    help: "The device's feature level is above the adapter's.",
  },
  'output-not-available': {
    ...notAvailable,
    help: 'The profile marks the output as one where Windows refuses these calls, as under Remote Desktop.',
  },
  'no-free-host': {
    ...notAvailable,
    help: 'Each host that the claim selects is claimed, silent or no fit for the client; detail tells how many. Nothing waits for one.',
  },
  'invalid-d3d9-request': { ...d3d9InvalidCall, help: 'A Direct3D 9 parameter is unknown, missing or malformed.' },
  'adapter-out-of-range': { ...d3d9InvalidCall, help: 'The profile has no Direct3D 9 adapter with this ordinal.' },
  'mode-out-of-range': { ...d3d9InvalidCall, help: 'The index is not below the mode count.' },
  'd3d9-format-not-available': {
    ...d3d9NotAvailable,
    help: 'The format is no display format, or the output lacks it.',
  },
  'd3d9-output-not-available': { ...d3d9NotAvailable, help: 'The profile marks this output as not available.' },
  'token-required': {
    status: 401,
    title: 'Unauthorized',
    help: 'Send a valid bearer token in the Authorization header.',
  },
  'write-forbidden': {
    status: 403,
    title: 'Forbidden',
    help: 'Writes need a write token or, with no token set, a loopback address and a loopback Host header.',
  },
  'host-token-forbidden': {
    status: 403,
    title: 'Forbidden',
    help: "A host's token only stores or imports that host's profile, with default output ids, sends its heartbeat, and reads and reports on its claim.",
  },
  'method-not-allowed': { status: 405, title: 'Method not allowed', help: 'Use a method from the Allow header.' },
  'request-timeout': { status: 408, title: 'Request timeout', help: 'The request did not arrive whole in time.' },
  'output-id-taken': { status: 409, title: 'Conflict', help: 'Another profile holds one of these output ids.' },
  'claim-id-taken': { status: 409, title: 'Conflict', help: 'A living claim for another screen has this id.' },
  'precondition-failed': {
    status: 412,
    title: 'Precondition failed',
    help: "If-Match or If-None-Match does not hold. Read the profile, or the host's claim, again for its current ETag.",
  },
  'body-too-large': { status: 413, title: 'Content too large', help: 'A profile or file may be 8 MiB, a mode 16 KiB.' },
  'text-not-storable': {
    status: 422,
    title: 'Unprocessable content',
    help: "The database's encoding, such as LATIN1, lacks a character of a name or label. Nothing was stored.",
  },
  'headers-too-large': { status: 431, title: 'Headers too large', help: 'The URL and headers may total 16 KiB.' },
  'internal-error': {
    status: 500,
    title: 'Internal error',
    help: "A fault in modematch. Its log has the request's id.",
  },
  'database-unavailable': {
    status: 503,
    title: 'Service unavailable',
    help: "The database is silent, full, read-only or being restored; detail says which. Reads still work, but for a host's claim and those that wait.",
  },
  'server-busy': {
    status: 503,
    title: 'Service unavailable',
    help: 'Too many requests are waiting, this one waited too long, or too many large bodies are under way. Nothing was stored. Repeat the call after Retry-After.',
  },
  'insufficient-memory': {
    status: 507,
    title: 'Insufficient storage',
    help: "The replica's memory cannot hold this write. Nothing was stored. Delete profiles, or give it more memory.",
  },
} as const satisfies Record<string, ProblemKind>;

export type Reason = keyof typeof kinds;

export const PROBLEMS: Readonly<Record<Reason, ProblemKind>> = kinds;

/** One fault in a request: at a JSON Pointer into the body, or in a path or query parameter. */
export interface Fault {
  readonly pointer?: string;
  readonly parameter?: string;
  readonly detail: string;
}

export interface ProblemExtensions {
  readonly errors?: readonly Fault[];
  readonly required?: number;
}

/** A refusal that the caller can act on. Its message says what was wrong, with the value, and what to do. */
export class Problem extends Error {
  readonly reason: Reason;
  readonly extensions: ProblemExtensions;

  constructor(reason: Reason, detail: string, extensions: ProblemExtensions = {}, options?: ErrorOptions) {
    super(detail, options);
    this.reason = reason;
    this.extensions = extensions;
  }
}

const LONGEST_QUOTE = 140;

/** Shows a user's value inside a message: as JSON, so that it stays on one line, and cut if long. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'missing');
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
}

export function messageOf(error: unknown): string {
  // A connection that fails on every address of a host is an AggregateError with no message of its own.
  if (error instanceof AggregateError && error.message === '') return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
