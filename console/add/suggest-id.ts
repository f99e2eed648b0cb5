/** A profile id for a file: "My Monitor (1).bin" gives "My-Monitor-1". */
export function suggestId(fileName: string): string {
  const words = fileName
    .replace(/\.[^.]*$/, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z0-9][\w.]*/g);
  return words?.join('-').slice(0, 128) ?? 'my-host';
}
