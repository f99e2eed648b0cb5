import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../api/client.ts';
import { type Timing, timingText } from '../parts/timing.ts';
import { href } from '../route.ts';
import { Picture } from './picture.tsx';
import type { Search } from './search.ts';
import { Steps } from './steps.tsx';
import { grade, remarks } from './words.ts';

interface Props {
  readonly match: Schemas['FleetMatch'];
  readonly rank: number;
  readonly screen: Timing | undefined;
  readonly search: Search;
}

export function MatchCard({ match, rank, screen, search }: Props): VNode {
  const { outputId, mode, fit, rotated, hdr } = match;
  const [explained, setExplained] = useState(false);
  const shown = rotated ? { width: mode.height, height: mode.width } : mode;
  return (
    <li class="panel match">
      <div class="row">
        <span class="rank">{rank}</span>
        <h2>
          <a href={href('host', outputId, { client: search.client })}>{outputId}</a>
        </h2>
      </div>
      {screen && <Picture screen={screen} mode={shown} />}
      <p class="row apart">
        <strong>{timingText(mode)}</strong>
        <span class={`grade ${grade(fit.score).toLowerCase()}`}>
          {grade(fit.score)} {fit.score.toFixed(3)}
        </span>
      </p>
      <ul class="remarks">
        {hdr && <li class="fine">In HDR</li>}
        {rotated && <li class="fine">With the host's display turned</li>}
        {remarks(fit).map(({ fine, text }) => (
          <li key={text} class={fine ? 'fine' : 'flaw'}>
            {text}
          </li>
        ))}
      </ul>
      <details onToggle={({ currentTarget }) => setExplained(currentTarget.open)}>
        <summary>Why this mode</summary>
        {explained && <Steps id={outputId} search={search} />}
      </details>
    </li>
  );
}
