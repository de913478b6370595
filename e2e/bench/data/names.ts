const WORDS = "report Invoice notes Backup draft scan Budget meeting Photo export".split(" ");
const ACCENTED_WORDS = "Résumé Straße 写真 отчёт café".split(" ");
const EXTENSIONS = "jpg jpg jpg jpg jpg png png txt txt txt json json csv log log docx mp3 html xml pdf".split(" ");

/** A well-mixed 32-bit number, the same for the same inputs. */
export function scramble(number: number, salt = 0): number {
  let value = Math.imul(number + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca77);
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return (value ^ (value >>> 16)) >>> 0;
}

/** A different name for each number: mixed case, digit runs, spaces, one in twenty not ASCII, one in twenty a PDF. */
export function fileName(number: number): string {
  return `${stem(number)}.${pick(EXTENSIONS, number, 1)}`;
}

export function folderName(number: number): string {
  return `${pick(WORDS, number, 2)} ${number}`;
}

function stem(number: number): string {
  const style = scramble(number, 3) % 20;
  const word = pick(WORDS, number, 4);
  if (style === 0) return `${pick(ACCENTED_WORDS, number, 5)} ${number}`;
  if (style < 6) return `IMG_${String(number).padStart(7, "0")}`;
  if (style < 10) return `${word} ${2000 + (scramble(number, 6) % 26)} (${number})`;
  if (style < 14) return `${scramble(number, 7).toString(16).padStart(8, "0")}-${number}`;
  return `${word}_${number}`;
}

function pick(choices: readonly string[], number: number, salt: number): string {
  return choices[scramble(number, salt) % choices.length] ?? "";
}
