import type { FastifyRequest } from 'fastify';
import type { Preconditions } from '../registry/edits.ts';

export function preconditionsOf({ headers }: Pick<FastifyRequest, 'headers'>): Preconditions {
  return { ifMatch: headers['if-match'], ifNoneMatch: headers['if-none-match'] };
}
