/** Reports that people send for a mode list, though they hold only the current mode. */
import { Problem } from '../problems.ts';

const REPORTS = [
  { name: 'a dxdiag report', mark: /DxDiag (Version|Notes)|<DxDiag>|Current Mode: \d+ x \d+ \(\d+ bit\)/ },
  {
    name: 'a Sunshine log',
    mark: /Sunshine version|\]: Info: (Desktop resolution|Display refresh rate|Capture format)/,
  },
];

export function refuseCurrentModeReport(text: string): void {
  const report = REPORTS.find(({ mark }) => mark.test(text));
  if (!report) return;
  const mend = "Run modematch capture on that host, or send its monitor's EDID";
  throw new Problem('not-a-mode-list', `The file is ${report.name}, which tells only the current mode. ${mend}.`);
}
