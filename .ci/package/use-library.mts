/** A user's program. It is compiled beside the installed package, with no types but the package's own. */
import { advise, closestMatch, importFile, listModes, Problem } from 'modematch';

const { profile } = importFile('1\n1920, 1080, 60\n2560, 1440, 120\n');
const count: number = listModes(profile).count;
const width: number = closestMatch(profile, '2556x1179@120', { policy: 'streaming' }).mode.width;
const added: number | undefined = advise(profile, { client: ['steam-deck-oled'] }).add[0]?.height;

let reason: string | undefined;
try {
  // @ts-expect-error: the types must refuse this too.
  closestMatch(profile, '1920x1080@60', { policy: 'no-such-policy' });
} catch (error) {
  if (error instanceof Problem) reason = error.reason;
}

const answers = [count, width, added, reason].join();
if (answers !== '2,2560,800,invalid-request') throw new Error(`The library answers ${answers}.`);
console.log(answers);
