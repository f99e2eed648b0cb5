import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { setToken, storedToken } from '../api/token.ts';

/** `detail` says why the last token was refused. The field has no name, so no browser can put it in a URL. */
export function TokenForm({ detail }: { detail: string }): VNode {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // The rest of what is being typed elsewhere must not land here.
    if (!document.activeElement?.matches('textarea, [type=text]')) field.current?.focus();
  }, []);

  function submit(event: Event): void {
    event.preventDefault();
    setToken(field.current?.value.trim() ?? '');
  }

  return (
    <form class="notice token" onSubmit={submit}>
      <strong>This needs a token</strong>
      <p role="alert">{storedToken() ? detail : "Ask the server's operator for one. It is kept for this tab only."}</p>
      <div class="row">
        <input
          ref={field}
          type="password"
          aria-label="Token"
          autocomplete="off"
          required
          pattern="\s*[!-~]+\s*"
          title="ASCII characters, with no spaces"
        />
        <button type="submit" class="primary">
          Use the token
        </button>
      </div>
    </form>
  );
}
