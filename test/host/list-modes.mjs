// Prints the first output's mode lists as DXGI returns them, by format number. It shares no code with src, and
// reads the older GetDisplayModeList as plain numbers, so that it can stand witness.
import koffi from 'koffi';

function call(object, index, ...args) {
  const types = args.map((arg) => (typeof arg === 'number' ? 'uint32' : 'void *'));
  const method = koffi.decode(koffi.decode(object, 'void *'), 8 * index, 'void *');
  const hresult = koffi.call(method, koffi.proto('int32', ['void *', ...types]), object, ...args);
  if (hresult < 0) throw new Error(`Method ${index} failed with ${hresult}`);
}

const [ENUM_ADAPTERS, ENUM_OUTPUTS, GET_DISPLAY_MODE_LIST] = [7, 7, 8];
const IID_IDXGIFactory = Buffer.from('ec66717bc721ae44b21ac9ae321ae369', 'hex');
const dxgi = koffi.load('dxgi.dll');
const object = new BigUint64Array(1);

dxgi.func('int32 CreateDXGIFactory(void *, void *)')(IID_IDXGIFactory, object);
call(object[0], ENUM_ADAPTERS, 0, object);
call(object[0], ENUM_OUTPUTS, 0, object);

const lists = {};
for (const format of process.argv.slice(2)) {
  const count = Uint32Array.of(4096);
  const numbers = new Uint32Array(7 * count[0]);
  call(object[0], GET_DISPLAY_MODE_LIST, Number(format), 3, count, numbers);
  lists[format] = Array.from({ length: count[0] }, (_, mode) => [...numbers.subarray(7 * mode, 7 * mode + 7)]);
}
console.log(JSON.stringify(lists));
