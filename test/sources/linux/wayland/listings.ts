/** One made-up host as each tool prints it: DP-1 in use and turned on its side, and HDMI-A-1 switched off. */

const MODES = [
  [2560, 1440, 59.95],
  [2560, 1440, 143.91],
  [1920, 1080, 60],
  [1280, 720, 60],
  [1280, 720, 50],
];
const CURRENT = 1;

const each = (format, between = '\n') => MODES.map(format).join(between);
const json = (value) => JSON.stringify(value, null, 2);
/** As C prints a float. */
const float = (hz) => Math.fround(hz).toFixed(6);

const wlrRandr = (make) => `DP-1 "Acme A27 (DP-1)"
${make}  Physical size: 600x340 mm
  Enabled: yes
  Modes:
${each(([w, h, hz], n) => `    ${w}x${h} px, ${float(hz)} Hz${n === CURRENT ? ' (preferred, current)' : ''}`)}
  Position: 0,0
  Transform: flipped-90
  Scale: 2.000000
HDMI-A-1 "Acme TV (HDMI-A-1)"
  Enabled: no
  Modes:
    3840x2160 px, 30.000000 Hz (preferred)
`;

const wlrMode = ([width, height, hz], n) => ({ width, height, refresh: Number(float(hz)), current: n === CURRENT });
const WLR_RANDR_JSON = json([
  { name: 'DP-1', physical_size: {}, enabled: true, modes: MODES.map(wlrMode), transform: '270', scale: 2 },
  { name: 'HDMI-A-1', physical_size: {}, enabled: false, modes: [wlrMode([3840, 2160, 30])] },
]);

const swaymsg = (off, aspect) => `Output DP-1 'Acme A27 Unknown' (focused)
  Current mode: 2560x1440 @ 143.910 Hz
  Position: 0,0
  Scale factor: 2.000000
  Transform: 90
  Available modes:
${each(([w, h, hz]) => `    ${w}x${h} @ ${hz.toFixed(3)} Hz${aspect}`)}

Output HDMI-A-1 'Acme TV Unknown' (${off})
  Available modes:
    3840x2160 @ 30.000 Hz
`;

const swayMode = ([width, height, hz]) => ({ width, height, refresh: Math.round(hz * 1000) });
const SWAYMSG_JSON = json([
  { name: 'DP-1', active: true, transform: '90', modes: MODES.map(swayMode), current_mode: swayMode(MODES[CURRENT]) },
  { name: 'HDMI-A-1', active: false, current_workspace: null, modes: [swayMode([3840, 2160, 30])] },
]);

const hyprMode = ([w, h, hz]) => `${w}x${h}@${hz.toFixed(2)}Hz`;
const HYPRCTL = `Monitor DP-1 (ID 0):
\t2560x1440@143.91200 at 1920x1080
\tphysical size (mm): 600x340
\tscale: 2.00
\ttransform: 3
\tdisabled: false
\tavailableModes: ${each(hyprMode, ' ')} 
\tcolorManagementPreset: srgb

Monitor HDMI-A-1 (ID 1):
\t0x0@60.00000 at -1x-1
\ttransform: 0
\tdisabled: true
\tavailableModes: 3840x2160@30.00Hz 
`;

const HYPRCTL_JSON = json([
  { name: 'DP-1', width: 2560, height: 1440, refreshRate: 143.912, transform: 5, availableModes: MODES.map(hyprMode) },
  {
    name: 'HDMI-A-1',
    width: 0,
    height: 0,
    activeWorkspace: {},
    refreshRate: 60,
    disabled: true,
    availableModes: ['3840x2160@30.00Hz'],
  },
]);

const kscreenModes = each(([w, h, hz], n) => `${n + 9}:${w}x${h}@${hz.toFixed(2)}${n === CURRENT ? '*!' : ''}`, '  ');
const kscreenDoctor = (end) =>
  [
    [
      'Output: 1 DP-1',
      'enabled',
      'connected',
      'priority 1',
      `Modes: ${kscreenModes}`,
      'Geometry: 0,0 720x1280',
      'Rotation: 8',
    ],
    ['Output: 2 HDMI-A-1', 'disabled', 'connected', 'priority 0', 'Modes: 1:3840x2160@30*!', 'Rotation: 1'],
    ['Output: 3 DP-2', 'disabled', 'disconnected', 'Modes: ', 'Geometry: 0,0 0x0'],
  ]
    .map((parts) => `\x1b[01;32m${parts.join(`\x1b[0;0m${end}`)}\n`)
    .join('');

const kscreenMode = ([width, height, hz], n) => ({ id: `${n}`, size: { width, height }, refreshRate: Math.fround(hz) });
const KSCREEN_JSON = json({
  outputs: [
    { name: 'DP-1', connected: true, enabled: true, currentModeId: '1', rotation: 2, modes: MODES.map(kscreenMode) },
    {
      name: 'HDMI-A-1',
      connected: true,
      enabled: false,
      currentModeId: '0',
      modes: [[3840, 2160, 30]].map(kscreenMode),
    },
    { name: 'DP-2', connected: false, enabled: false, currentModeId: '', modes: [] },
  ],
});

const gdctlMode = ([w, h, hz], n) => `│  │   ├──${w}x${h}@${hz.toFixed(3)}
│  │   │   ├──Dimension: ${w}x${h}
│  │   │   ├──Supported scales: [1.0, 2.0]
│  │   │   └──Properties: (${n === CURRENT ? '1)\n│  │   │       └──is-current ⇒  yes' : '0)'}`;
const GDCTL = `Monitors:
├──Monitor DP-1 (Acme 27")
│  ├──Vendor: ACM
│  ├──Modes (5)
${each(gdctlMode)}
│  └──Properties: (1)
│      └──supported-color-modes ⇒  [default]
└──Monitor HDMI-A-1 (Acme TV)
   └──Modes (1)
       └──3840x2160@30.000

Logical monitors:
└──Logical monitor #1
   ├──Position: (0, 0)
   ├──Scale: 2.0
   ├──Transform: 270
   ├──Primary: yes
   └──Monitors: (1)
       └──DP-1 (Acme 27")
`;

const mutterMode = ([w, h, hz], n) => [
  `${w}x${h}@${hz}`,
  w,
  h,
  Math.fround(hz),
  1,
  [1],
  n === CURRENT ? { 'is-current': { type: 'b', data: true } } : {},
];
const MUTTER_JSON = JSON.stringify({
  type: 'ua((ssss)a(siiddada{sv})a{sv})a(iiduba(ssss)a{sv})a{sv}',
  data: [
    7,
    [
      [['DP-1', 'ACM', 'A27', '1'], MODES.map(mutterMode), {}],
      [['HDMI-A-1', 'ACM', 'TV', '2'], [[3840, 2160, 30]].map(mutterMode), {}],
    ],
    [[0, 0, 1, 3, true, [['DP-1', 'ACM', 'A27', '1']], {}]],
    {},
  ],
});

export const LISTINGS = [
  ['wlr-randr', 'old text', wlrRandr('')],
  ['wlr-randr', 'new text', wlrRandr('  Make: Acme\n  Model: A27\n  Serial: (null)\n')],
  ['wlr-randr', 'JSON', WLR_RANDR_JSON],
  ['swaymsg', 'old text', swaymsg('inactive', '')],
  ['swaymsg', 'new text', swaymsg('disabled', ' (16:9)')],
  ['swaymsg', 'JSON', SWAYMSG_JSON],
  ['hyprctl', 'text', HYPRCTL],
  ['hyprctl', 'JSON', HYPRCTL_JSON],
  ['kscreen-doctor', 'old text', kscreenDoctor(' ')],
  ['kscreen-doctor', 'new text', kscreenDoctor('\n\t')],
  ['kscreen-doctor', 'JSON', KSCREEN_JSON],
  ['gdctl', 'text', GDCTL],
  ['gdctl', 'JSON', MUTTER_JSON],
].map(([source, layout, text]) => ({ source, name: `${source}'s ${layout}`, text }));

export const listing = (name) => LISTINGS.find((each) => each.name === name).text;
