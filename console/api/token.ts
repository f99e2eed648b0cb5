/** The bearer token. Session storage keeps it for this tab alone. */
import { useWindowEvent } from '../parts/use-window-event.ts';

const KEY = 'modematch-token';

export function storedToken(): string {
  try {
    return sessionStorage.getItem(KEY) ?? '';
  } catch {
    // The browser blocks storage. A server without tokens is still of use.
    return '';
  }
}

export function setToken(token: string): void {
  if (token) sessionStorage.setItem(KEY, token);
  else sessionStorage.removeItem(KEY);
  dispatchEvent(new Event(KEY));
}

export function useToken(): string {
  useWindowEvent(KEY);
  return storedToken();
}
