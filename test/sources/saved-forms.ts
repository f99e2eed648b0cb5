import iconv from 'iconv-lite';

/** The ways in which editors, shells and people save the same text. */
export const SAVED_FORMS = Object.entries({
  'UTF-16LE with a mark': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16LE without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'UTF-16BE with a mark': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'CRLF line ends': (text) => text.replace(/\r?\n/g, '\r\n'),
  'CR line ends': (text) => text.replace(/\r?\n/g, '\r'),
  'blank lines': (text) => `\n\n${text.replace(/\r?\n/g, '\n\n')}\n\n`,
  'a line of prose above': (text) => `Monitor connected to host 7 (<b>added</b> in 2024), as you asked:\n${text}`,
});
