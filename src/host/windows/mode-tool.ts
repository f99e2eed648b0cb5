/** A program, as xrandr is one. It lists the outputs or, given an output and a mode, sets that. It answers in JSON. */
import { messageOf } from '../../problems.ts';
import { needingKoffi } from './needing-koffi.ts';

const [output, mode] = process.argv.slice(2);

try {
  const { liveOutputs, setMode } = await needingKoffi(import('./live-modes.ts'));
  console.log(JSON.stringify({ result: output && mode ? setMode(output, JSON.parse(mode)) : liveOutputs() }));
} catch (error) {
  console.log(JSON.stringify({ error: messageOf(error) }));
}
