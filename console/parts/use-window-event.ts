import { useLayoutEffect, useState } from 'preact/hooks';

/** Renders the component again at each such event. */
export function useWindowEvent(type: string): void {
  const [, setLast] = useState<Event>();
  useLayoutEffect(() => {
    addEventListener(type, setLast);
    return () => removeEventListener(type, setLast);
  }, [type]);
}
