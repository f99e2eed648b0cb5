/** The parts of the Windows SDK that we use, under the SDK's names. A test compiles each against headers. */
import koffi, { type TypeObject } from 'koffi';

/** A pointer that a call writes through. koffi does not export this type, and declarations need a name for it. */
export interface Written extends ReturnType<typeof koffi.out> {}

const { array, pointer, struct } = koffi;
const { inout, out }: Record<'inout' | 'out', (type: TypeObject) => Written> = koffi;
const { int16: SHORT, int32: INT, size_t: SIZE_T, str16: LPCWSTR, uint16: WORD, uint32: UINT } = koffi.types;
const BOOL = INT;
/** Read as unsigned, which is how HRESULTs are written. */
const HRESULT = UINT;
const POINTER = pointer('void');

function wideText(length: number): TypeObject {
  return array('char16_t', length, 'String');
}

const GUID = struct({ Data1: UINT, Data2: WORD, Data3: WORD, Data4: array('uint8', 8) });
const LUID = struct({ LowPart: UINT, HighPart: INT });
const RATIONAL = struct({ Numerator: UINT, Denominator: UINT });
const DISPLAYCONFIG_DEVICE_INFO_HEADER = struct({ type: UINT, size: UINT, adapterId: LUID, id: UINT });
const ADVANCED_COLOR = {
  header: DISPLAYCONFIG_DEVICE_INFO_HEADER,
  value: UINT,
  colorEncoding: UINT,
  bitsPerColorChannel: UINT,
};

export const STRUCTS = {
  GUID,
  DISPLAYCONFIG_DEVICE_INFO_HEADER,
  DISPLAYCONFIG_GET_ADVANCED_COLOR_INFO: struct(ADVANCED_COLOR),
  DXGI_ADAPTER_DESC1: struct({
    Description: wideText(128),
    VendorId: UINT,
    DeviceId: UINT,
    SubSysId: UINT,
    Revision: UINT,
    DedicatedVideoMemory: SIZE_T,
    DedicatedSystemMemory: SIZE_T,
    SharedSystemMemory: SIZE_T,
    AdapterLuid: LUID,
    Flags: UINT,
  }),
  DXGI_OUTPUT_DESC: struct({
    DeviceName: wideText(32),
    DesktopCoordinates: struct({ left: INT, top: INT, right: INT, bottom: INT }),
    AttachedToDesktop: BOOL,
    Rotation: UINT,
    Monitor: POINTER,
  }),
  DXGI_MODE_DESC1: struct({
    Width: UINT,
    Height: UINT,
    RefreshRate: RATIONAL,
    Format: UINT,
    ScanlineOrdering: UINT,
    Scaling: UINT,
    Stereo: BOOL,
  }),
  // Of each union, the members for displays.
  DEVMODEW: struct({
    dmDeviceName: wideText(32),
    dmSpecVersion: WORD,
    dmDriverVersion: WORD,
    dmSize: WORD,
    dmDriverExtra: WORD,
    dmFields: UINT,
    dmPosition: struct({ x: INT, y: INT }),
    dmDisplayOrientation: UINT,
    dmDisplayFixedOutput: UINT,
    dmColor: SHORT,
    dmDuplex: SHORT,
    dmYResolution: SHORT,
    dmTTOption: SHORT,
    dmCollate: SHORT,
    dmFormName: wideText(32),
    dmLogPixels: WORD,
    dmBitsPerPel: UINT,
    dmPelsWidth: UINT,
    dmPelsHeight: UINT,
    dmDisplayFlags: UINT,
    dmDisplayFrequency: UINT,
    dmICMMethod: UINT,
    dmICMIntent: UINT,
    dmMediaType: UINT,
    dmDitherType: UINT,
    dmReserved1: UINT,
    dmReserved2: UINT,
    dmPanningWidth: UINT,
    dmPanningHeight: UINT,
  }),
  DISPLAYCONFIG_PATH_INFO: struct({
    sourceInfo: struct({ adapterId: LUID, id: UINT, modeInfoIdx: UINT, statusFlags: UINT }),
    targetInfo: struct({
      adapterId: LUID,
      id: UINT,
      modeInfoIdx: UINT,
      outputTechnology: UINT,
      rotation: UINT,
      scaling: UINT,
      refreshRate: RATIONAL,
      scanLineOrdering: UINT,
      targetAvailable: BOOL,
      statusFlags: UINT,
    }),
    flags: UINT,
  }),
  // Never read: QueryDisplayConfig only demands room for these.
  DISPLAYCONFIG_MODE_INFO: struct({ infoType: UINT, id: UINT, adapterId: LUID, targetMode: array('uint64', 6) }),
  DISPLAYCONFIG_SOURCE_DEVICE_NAME: struct({
    header: DISPLAYCONFIG_DEVICE_INFO_HEADER,
    viewGdiDeviceName: wideText(32),
  }),
  DISPLAYCONFIG_TARGET_DEVICE_NAME: struct({
    header: DISPLAYCONFIG_DEVICE_INFO_HEADER,
    flags: UINT,
    outputTechnology: UINT,
    edidManufactureId: WORD,
    edidProductCodeId: WORD,
    connectorInstance: UINT,
    monitorFriendlyDeviceName: wideText(64),
    monitorDevicePath: wideText(128),
  }),
};

/** In the `value` of DISPLAYCONFIG_GET_ADVANCED_COLOR_INFO. */
export const ADVANCED_COLOR_BITS = { advancedColorSupported: 0x1, wideColorEnforced: 0x4 };

/** DISPLAYCONFIG_GET_ADVANCED_COLOR_INFO_2 came with Windows 11 24H2. The test's headers are too old to have it. */
export const ADVANCED_COLOR_INFO_2 = {
  type: 15,
  struct: struct({ ...ADVANCED_COLOR, activeColorMode: UINT }),
  highDynamicRangeSupported: 0x10,
};

export const IIDS = {
  IDXGIFactory1: '770aae78-f26f-4dba-a829-253c83d1b387',
  IDXGIOutput1: '00cddea8-939b-4b83-a340-a685226666cc',
};

export const CONSTANTS = {
  CDS_UPDATEREGISTRY: 1,
  D3D_DRIVER_TYPE_UNKNOWN: 0,
  D3D_SDK_VERSION: 32,
  D3D11_FORMAT_SUPPORT_DISPLAY: 0x80000,
  D3D11_SDK_VERSION: 7,
  DISP_CHANGE_SUCCESSFUL: 0,
  DISPLAYCONFIG_DEVICE_INFO_GET_ADVANCED_COLOR_INFO: 9,
  DISPLAYCONFIG_DEVICE_INFO_GET_SOURCE_NAME: 1,
  DISPLAYCONFIG_DEVICE_INFO_GET_TARGET_NAME: 2,
  DM_INTERLACED: 2,
  DM_POSITION: 0x20,
  DMDFO_CENTER: 2,
  DMDFO_STRETCH: 1,
  DMDO_90: 1,
  DMDO_270: 3,
  DXGI_ADAPTER_FLAG_SOFTWARE: 2,
  ENUM_CURRENT_SETTINGS: 0xffff_ffff,
  ERROR_INSUFFICIENT_BUFFER: 122,
  QDC_ONLY_ACTIVE_PATHS: 2,
  SM_REMOTESESSION: 0x1000,
};

type Parameter = TypeObject | Written;
export type Signature = readonly [result: TypeObject, ...parameters: Parameter[]];

const REFIID = pointer(GUID);
const MODE = pointer(STRUCTS.DXGI_MODE_DESC1);
const OUT_OBJECT = out(pointer(POINTER));
const OUT_UINT = out(pointer(UINT));
const INOUT_UINT = inout(pointer(UINT));

/** A method's index in its interface's table, and its signature without `this`. */
export const METHODS = {
  'IUnknown::QueryInterface': [0, HRESULT, REFIID, OUT_OBJECT],
  'IUnknown::Release': [2, UINT],
  'IDXGIFactory1::EnumAdapters1': [12, HRESULT, UINT, OUT_OBJECT],
  'IDXGIAdapter1::EnumOutputs': [7, HRESULT, UINT, OUT_OBJECT],
  'IDXGIAdapter1::GetDesc1': [10, HRESULT, out(pointer(STRUCTS.DXGI_ADAPTER_DESC1))],
  'IDXGIOutput1::GetDesc': [7, HRESULT, out(pointer(STRUCTS.DXGI_OUTPUT_DESC))],
  'IDXGIOutput1::GetDisplayModeList1': [19, HRESULT, UINT, UINT, INOUT_UINT, POINTER],
  'IDXGIOutput1::FindClosestMatchingMode1': [20, HRESULT, MODE, out(MODE), POINTER],
  'ID3D11Device::CheckFormatSupport': [29, HRESULT, UINT, OUT_UINT],
  'IDirect3D9::GetAdapterCount': [4, UINT],
  'IDirect3D9::GetAdapterModeCount': [6, UINT, UINT, UINT],
  'IDirect3D9::GetAdapterMonitor': [15, POINTER, UINT],
} satisfies Record<string, [index: number, ...Signature]>;

/** A function's library, and its signature. */
export const FUNCTIONS = {
  ChangeDisplaySettingsExW: ['user32', INT, LPCWSTR, pointer(STRUCTS.DEVMODEW), POINTER, UINT, POINTER],
  CreateDXGIFactory1: ['dxgi', HRESULT, REFIID, OUT_OBJECT],
  D3D11CreateDevice: [
    'd3d11',
    HRESULT,
    POINTER,
    UINT,
    POINTER,
    UINT,
    pointer(UINT),
    UINT,
    UINT,
    OUT_OBJECT,
    POINTER,
    POINTER,
  ],
  Direct3DCreate9: ['d3d9', POINTER, UINT],
  DisplayConfigGetDeviceInfo: ['user32', INT, POINTER],
  EnumDisplaySettingsExW: ['user32', BOOL, LPCWSTR, UINT, inout(pointer(STRUCTS.DEVMODEW)), UINT],
  GetDisplayConfigBufferSizes: ['user32', INT, UINT, OUT_UINT, OUT_UINT],
  GetSystemMetrics: ['user32', INT, INT],
  ProcessIdToSessionId: ['kernel32', BOOL, UINT, OUT_UINT],
  QueryDisplayConfig: ['user32', INT, UINT, INOUT_UINT, POINTER, INOUT_UINT, POINTER, POINTER],
} satisfies Record<string, [library: string, ...Signature]>;
