/** What people send for a mode list, though no profile can be made from it. */
import { Problem, quote } from '../problems.ts';
import { linesOf } from './lines.ts';
import { DESKTOPS, listCommandsOf } from './linux/wayland/desktops.ts';
import { MODE_CHANGE, modesAskedFor } from './sunshine-log.ts';

const CURRENT_MODE_REPORTS = [
  { name: 'a dxdiag report', mark: /DxDiag (Version|Notes)|<DxDiag>|Current Mode: \d+ x \d+ \(\d+ bit\)/ },
  {
    name: 'a Sunshine log',
    mark: /Sunshine version|(^|\]: Info: )(Desktop resolution|Display refresh rate|Capture format)(?= *[[:])/m,
  },
];

export const MODETEST = /^ *id +encoder +status\b|\brefresh \(Hz\) hdisp\b/m;

const UNREAD_LISTINGS = [
  {
    name: 'the output of gnome-randr',
    mark: /^ *(logical monitor \d+:|associated physical monitors:)|\[x1\.0+\+?[,\]]/m,
  },
  { name: 'the output of drm_info', mark: /^ *Node: \/dev\/dri\/|"\/dev\/dri\/card\d+" *:|───Connector \d/m },
  { name: 'an edid-decode report, without the EDID in hex', mark: /^ *(Established|Standard) timings supported:/m },
  { name: 'the output of modetest, without an EDID', mark: MODETEST },
  {
    name: 'a sysfs modes file, which has no rates',
    mark: /^\s*\d+x\d+i?\s*$|(?:^|\n|\/modes:) *\d+x\d+i? *\n\s*(\S*\/modes:)?\d+x\d+i? *(?:\n|$)/,
  },
];

const XORG_CONF = /^ *Section +"(Device|Monitor|Screen|ServerLayout)"/im;

export function isCurrentModeReport(text: string): boolean {
  return CURRENT_MODE_REPORTS.some(({ mark }) => mark.test(text));
}

function refuseModeChange(log: string): never {
  const flags = modesAskedFor(log).map((mode) => `--client ${mode}`);
  const file = "the host's EDID, vdd_settings.xml or option.txt (or with no file a --target, such as parsec)";
  const mend = `To add the mode that was asked for, give modematch advise ${file}, and ${flags.join(' or ') || "the client's screen as --client"}`;
  throw new Problem('not-a-mode-list', `The file is a Sunshine log, which does not list the host's modes. ${mend}.`);
}

/** Throws if the text is of a kind that is known and not read. */
export function refuseByName(text: string): void {
  if (MODE_CHANGE.test(text)) refuseModeChange(text);
  const report = CURRENT_MODE_REPORTS.find(({ mark }) => mark.test(text));
  if (report) {
    const mend = "Run modematch capture on that host, or send its monitor's EDID";
    throw new Problem('not-a-mode-list', `The file is ${report.name}, which tells only the current mode. ${mend}.`);
  }
  const listing = UNREAD_LISTINGS.find(({ mark }) => mark.test(text));
  if (listing) {
    const mend = "Send the monitor's EDID instead, from /sys/class/drm/*/edid";
    throw new Problem('unreadable-file', `The file is ${listing.name}. modematch does not read that. ${mend}.`);
  }
  if (XORG_CONF.test(text)) {
    const mend = 'Send what xrandr --verbose prints in that X session, or the Xorg.0.log';
    throw new Problem('unreadable-file', `The file is an xorg.conf, whose modes the server may not take. ${mend}.`);
  }
}

export function unknownKind(text: string): Problem {
  const [first] = linesOf(text);
  if (!first) return new Problem('unreadable-file', 'The file is empty. Check the command that wrote it.');
  const tools = `the output of xrandr, ${listCommandsOf(DESKTOPS)}`;
  const mend = `Send an EDID, vdd_settings.xml, option.txt, a Parsec export, a profile in JSON, ${tools}, or just two or more lines such as 1920x1080@60, with no prose or time stamps around them`;
  return new Problem('unreadable-file', `The file is of no known kind: it starts ${quote(first.text)}. ${mend}.`);
}
