import type { VNode } from 'preact';
import type { Client } from '../parts/catalogue.ts';
import { type Size, sizeText } from '../parts/timing.ts';

/** The drawing's room, and the device's frame around the screen. */
const ROOM = { width: 300, height: 170 };
const BEZEL = 6;

function fitted(size: Size, room: Size): Size & { x: number; y: number } {
  const scale = Math.min(room.width / size.width, room.height / size.height);
  const [width, height] = [size.width * scale, size.height * scale];
  return { x: (room.width - width) / 2, y: (room.height - height) / 2, width, height };
}

/** The client's screen, the picture in it and the bars that are left, all to scale. */
export function Picture({ screen, mode }: { screen: Size & Partial<Client>; mode: Size }): VNode {
  const glass = fitted(screen, ROOM);
  const [width, height] = [glass.width + 2 * BEZEL, glass.height + 2 * BEZEL];
  const radius = screen.kind === 'monitor' || screen.kind === 'tv' ? 4 : 12;
  return (
    <svg
      class="picture"
      viewBox={`${-BEZEL} ${-BEZEL} ${ROOM.width + 2 * BEZEL} ${height}`}
      role="img"
      aria-label={`A ${sizeText(mode)} picture on a ${sizeText(screen)} screen`}
    >
      <g transform={`translate(${glass.x})`}>
        <rect class="bezel" x={-BEZEL} y={-BEZEL} width={width} height={height} rx={radius} />
        <rect class="glass" width={glass.width} height={glass.height} rx="2" />
        <svg {...fitted(mode, glass)} viewBox="0 0 240 100" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
          <rect width="240" height="100" fill="#a9b8ff" />
          <circle cx="146" cy="42" r="56" fill="#c7c3f5" />
          <circle cx="146" cy="42" r="42" fill="#e6cbe0" />
          <circle cx="146" cy="42" r="25" fill="#ffd8c2" />
          <circle cx="146" cy="42" r="13" fill="#fff4d6" />
          <path d="M0 66 30 48l26 16 40-28 40 32 28-12 24 10 28-22 24 16v40H0z" fill="#7a6fd0" />
          <path d="M0 80q40-16 84-2t84-2 72 0v30H0z" fill="#4b48a8" />
        </svg>
      </g>
    </svg>
  );
}
