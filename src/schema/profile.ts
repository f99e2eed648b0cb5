import Type, { type Static } from 'typebox';
import { LIMITS } from './limits.ts';
import { choice, closed, D3d9DisplayFormat, FeatureLevel, Format, StoredMode, uint } from './mode.ts';

/** `x-expected` words a pattern for error messages. */
const idRule = {
  pattern: '^[A-Za-z0-9][A-Za-z0-9._-]*$',
  'x-expected': 'letters, digits, ".", "_" and "-", starting with a letter or digit',
};

export const ProfileId = Type.String({ ...idRule, maxLength: LIMITS.idLength, description: "The profile's id." });

export const ClaimId = Type.String({
  ...idRule,
  maxLength: LIMITS.idLength,
  description: "The claim's id, which its caller chooses: one for each stream, such as a UUID.",
});

export const OutputId = Type.String({
  ...idRule,
  // Room for the longest profile id with ".63" after it.
  maxLength: LIMITS.idLength + 3,
  description: "The output's id, unique across the registry. In a profile it defaults to `<profile id>.<n>`, n from 0.",
});

export function text(description: string): Type.TString {
  return Type.String({ maxLength: LIMITS.textLength, description });
}

export const Labels = Type.Unsafe<Record<string, string>>({
  type: 'object',
  additionalProperties: { type: 'string', maxLength: LIMITS.textLength },
  maxProperties: LIMITS.labels,
  description: 'Keys and values by which profiles are selected. A key is 1 to 128 characters, none of them "=".',
});

const StoredModes = Type.Array(StoredMode, { description: 'In any order. Repeats are dropped.' });

export const NewModes = closed(
  { modes: StoredModes },
  {
    title: 'NewModes',
    description: "An output's whole mode list.",
    examples: [{ modes: [{ width: 2560, height: 1440, refreshRate: { numerator: 144, denominator: 1 } }] }],
  },
);

export const outputMembers = {
  id: Type.Optional(OutputId),
  name: Type.Optional(text("The system's name for it, such as `\\\\.\\DISPLAY1` or `HDMI-1`.")),
  reportedName: Type.Optional(
    text('Set by a patch of `name`: the name by which `keep` still knows the output. Empty if it had none.'),
  ),
  formats: Type.Optional(
    Type.Array(Format, {
      minItems: 1,
      description:
        'The formats of modes that name none. Default: R8G8B8A8_UNORM, B8G8R8A8_UNORM and their _SRGB twins.',
    }),
  ),
  desktopMode: Type.Optional(StoredMode),
  primary: Type.Optional(
    Type.Boolean({ description: 'Marks the default desktop output. Default: the first with a desktopMode.' }),
  ),
  available: Type.Optional(
    Type.Boolean({
      description: 'False if it must not be used, as when Windows refuses the mode calls. Default: true.',
    }),
  ),
  unavailableBy: Type.Optional(
    choice(
      'UnavailableBy',
      ['operator', 'host'],
      "Who set `available` to false. The host's word lasts until its next report. Default: `host` with `keep`, else `operator`.",
    ),
  ),
  vanished: Type.Optional(
    Type.Boolean({
      description: "Set by `keep` on one that its host's last report lacks. No patch makes it available.",
    }),
  ),
  maxWidth: Type.Optional(uint("Its encoder's limit. The smaller of this and a request's counts. Not with `dxgi`.", 1)),
  maxHeight: Type.Optional(uint('The same for the height.', 1)),
  createsModes: Type.Optional(
    Type.Boolean({ description: "It can make a client's own mode on demand. Not with `dxgi`. Default: false." }),
  ),
  stereoEnabled: Type.Optional(Type.Boolean({ description: 'False where stereo is switched off. Default: true.' })),
  hdr: Type.Optional(
    Type.Boolean({ description: 'Whether it can show HDR. Default: true if it has R10G10B10A2_UNORM.' }),
  ),
  d3d9Formats: Type.Optional(
    Type.Array(D3d9DisplayFormat, {
      description: 'Default: X8R8G8B8, R5G6B5, and A2R10G10B10 if the output has R10G10B10A2_UNORM.',
    }),
  ),
  modes: StoredModes,
};

const Output = closed(outputMembers, {
  title: 'Output',
  description: 'A monitor or virtual display. Without a desktopMode it is not part of the desktop.',
});

export const adapterMembers = {
  description: Type.Optional(text("The adapter's name, such as `NVIDIA Tesla T4`.")),
  featureLevel: Type.Optional(FeatureLevel),
  scanOutFormats: Type.Optional(
    Type.Array(Format, { description: 'Narrows what the feature level scans out, for a driver that offers less.' }),
  ),
};

const Adapter = closed(
  { ...adapterMembers, outputs: Type.Array(Output, { maxItems: LIMITS.outputs, description: 'May be empty.' }) },
  { title: 'Adapter', description: 'A graphics adapter. Its featureLevel defaults to 11_0.' },
);

const exampleMode = { width: 1920, height: 1080, refreshRate: { numerator: 60, denominator: 1 } };

export const Profile = closed(
  {
    id: Type.Optional(ProfileId),
    name: Type.Optional(text('A name for people.')),
    labels: Type.Optional(Labels),
    drained: Type.Optional(
      Type.Boolean({ description: 'Searches and claims skip the host. A living claim goes on. Default: false.' }),
    ),
    awaitsOutput: Type.Optional(
      Type.Boolean({
        description:
          'Set by `keep` if only outputs that an operator made unavailable are left: a new one is not meant.',
      }),
    ),
    adapters: Type.Array(Adapter, { minItems: 1, maxItems: LIMITS.adapters, description: "In the system's order." }),
  },
  {
    title: 'Profile',
    description: 'One host, or one class of hosts. Its id defaults to the one in the path.',
    examples: [
      {
        name: 'T4 with a virtual display',
        labels: { region: 'eu-west' },
        adapters: [
          {
            description: 'NVIDIA Tesla T4',
            featureLevel: 'D3D_FEATURE_LEVEL_12_1',
            outputs: [{ desktopMode: exampleMode, modes: [exampleMode] }],
          },
        ],
      },
    ],
  },
);

/** A profile as JSON holds it, with defaults still open. */
export type ProfileDocument = Static<typeof Profile>;
export type AdapterDocument = Static<typeof Adapter>;
export type OutputDocument = Static<typeof Output>;
