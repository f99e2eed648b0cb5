/** `what` names a system whose modes we can neither read nor set. */
export function unsupported(what: string): string {
  return (
    `modematch works on Windows, X11, sway, KDE and compositors that serve wlr-randr, and this is ${what}. ` +
    'To give such a host more modes, use modematch advise --target edid.'
  );
}
