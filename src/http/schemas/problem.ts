import Type, { type TSchema } from 'typebox';
import { type ErrorCode, HRESULTS, PROBLEMS, type Reason } from '../../problems.ts';
import { choice, closed, uint } from '../../schema/mode.ts';

export const PROBLEM_MEDIA_TYPE = 'application/problem+json';

export const ProblemReason = choice('ProblemReason', Object.keys(PROBLEMS) as Reason[], 'Why a call was refused.');
const Code = choice('ErrorCode', Object.keys(HRESULTS) as ErrorCode[], 'The error that Windows returns.');

const Fault = closed(
  {
    pointer: Type.Optional(Type.String({ description: 'A JSON Pointer to the member of the body.' })),
    parameter: Type.Optional(Type.String({ description: 'The name of the path or query parameter.' })),
    detail: Type.String({ description: 'What is wrong with it.' }),
  },
  { title: 'Fault', description: 'Where in a request a problem lies.' },
);

const kindMembers = {
  type: Type.String({ description: 'The path of the help page for this reason.' }),
  title: Type.String({ description: 'A short summary.' }),
  status: Type.Integer({ description: 'The HTTP status.' }),
  reason: ProblemReason,
  code: Type.Optional(Code),
  hresult: Type.Optional(Type.String({ description: "The code's HRESULT, such as 0x887A0001." })),
};

export const ProblemHelp = closed(
  { ...kindMembers, help: Type.String({ description: 'When it happens, and what to do.' }) },
  { title: 'ProblemHelp', description: 'What one reason means.' },
);

const ProblemDetails = closed(
  {
    ...kindMembers,
    detail: Type.String({ description: 'What was wrong, with the value, and what to do.' }),
    errors: Type.Optional(Type.Array(Fault, { description: 'The members or parameters at fault.' })),
    required: Type.Optional(uint('With DXGI_ERROR_MORE_DATA, the capacity that is needed.')),
  },
  {
    title: 'Problem',
    description: 'An error, as in RFC 9457. A failure that Windows has no word for has no code or hresult.',
  },
);

export function problemResponse(description: string): {
  description: string;
  content: Record<string, { schema: TSchema }>;
} {
  return { description, content: { [PROBLEM_MEDIA_TYPE]: { schema: ProblemDetails } } };
}
