/** Takes the fast path's one call out of the app. */
import { vi } from 'vitest';

vi.mock('../../src/http/fast-path/shortcuts.ts', () => ({ takeShortcuts() {} }));
