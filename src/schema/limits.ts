/** Apart from the schemas, so that `apply` can read a listing without loading TypeBox. */
export const LIMITS = {
  profileBytes: 8 * 1024 * 1024,
  modeBytes: 16 * 1024,
  /** Room for every label, even with each character escaped. */
  patchBytes: 256 * 1024,
  idLength: 128,
  textLength: 256,
  adapters: 64,
  outputs: 64,
  labels: 64,
  /** Per output, once formats are expanded. */
  modes: 65_536,
  /** Of a claim or a heartbeat. */
  ttlSeconds: 86_400,
  /** Below the 60 seconds after which nginx and most load balancers give up on a reply. */
  waitSeconds: 50,
  reportErrorLength: 1000,
} as const;
