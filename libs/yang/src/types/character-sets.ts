/** Code point ranges, sorted and apart. */
export type CharacterSet = readonly (readonly [from: number, to: number])[];

const LAST = 0x10ffff;

export function union(...sets: CharacterSet[]): CharacterSet {
  const merged: [number, number][] = [];
  for (const [from, to] of sets.flat().sort(([one], [other]) => one - other)) {
    const previous = merged.at(-1);
    if (previous && from <= previous[1] + 1) previous[1] = Math.max(previous[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

export function complement(set: CharacterSet): CharacterSet {
  const starts = [0, ...set.map(([, to]) => to + 1)];
  return starts
    .map((from, index) => [from, (set[index]?.[0] ?? LAST + 1) - 1] as const)
    .filter(([from, to]) => from <= to);
}

export const difference = (set: CharacterSet, without: CharacterSet): CharacterSet =>
  complement(union(complement(set), without));

const hexRanges = (text: string): CharacterSet =>
  union(
    text.split(' ').map((range) => {
      const [from = 0, to = from] = range.split('-').map((hex) => Number.parseInt(hex, 16));
      return [from, to] as const;
    }),
  );

const NAME_START =
  '3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF';

/** The Unicode blocks that `\p{Is...}` may name. */
const BLOCKS = new Map(
  `BasicLatin 0-7F,Latin-1Supplement 80-FF,LatinExtended-A 100-17F,LatinExtended-B 180-24F,IPAExtensions 250-2AF,
  SpacingModifierLetters 2B0-2FF,CombiningDiacriticalMarks 300-36F,Greek 370-3FF,Cyrillic 400-4FF,Armenian 530-58F,
  Hebrew 590-5FF,Arabic 600-6FF,Syriac 700-74F,Thaana 780-7BF,Devanagari 900-97F,Bengali 980-9FF,Gurmukhi A00-A7F,
  Gujarati A80-AFF,Oriya B00-B7F,Tamil B80-BFF,Telugu C00-C7F,Kannada C80-CFF,Malayalam D00-D7F,Sinhala D80-DFF,
  Thai E00-E7F,Lao E80-EFF,Tibetan F00-FFF,Myanmar 1000-109F,Georgian 10A0-10FF,HangulJamo 1100-11FF,
  Ethiopic 1200-137F,Khmer 1780-17FF,Mongolian 1800-18AF,LatinExtendedAdditional 1E00-1EFF,GreekExtended 1F00-1FFF,
  GeneralPunctuation 2000-206F,SuperscriptsandSubscripts 2070-209F,CurrencySymbols 20A0-20CF,
  LetterlikeSymbols 2100-214F,NumberForms 2150-218F,Arrows 2190-21FF,MathematicalOperators 2200-22FF,
  BoxDrawing 2500-257F,GeometricShapes 25A0-25FF,MiscellaneousSymbols 2600-26FF,Dingbats 2700-27BF,
  CJKSymbolsandPunctuation 3000-303F,Hiragana 3040-309F,Katakana 30A0-30FF,Bopomofo 3100-312F,
  CJKUnifiedIdeographs 4E00-9FFF,HangulSyllables AC00-D7A3,PrivateUse E000-F8FF,HalfwidthandFullwidthForms FF00-FFEF`
    .split(',')
    .map((entry) => `Is${entry.trim()}`.split(' ') as [string, string]),
);

const categories = new Map<string, CharacterSet>();

/** A general category or a block, as `\p{...}` names it. */
export function property(name: string): CharacterSet | undefined {
  const block = BLOCKS.get(name);
  if (block) return hexRanges(block);
  if (!/^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/.test(name)) return undefined;
  const set = categories.get(name) ?? scan(new RegExp(`\\p{${name}}`, 'u'));
  categories.set(name, set);
  return set;
}

function scan(test: RegExp): CharacterSet {
  const set: [number, number][] = [];
  let open: [number, number] | undefined;
  for (let code = 0; code <= LAST; code++) {
    if (!test.test(String.fromCodePoint(code))) open = undefined;
    else if (open) open[1] = code;
    else set.push((open = [code, code]));
  }
  return set;
}

/** The escapes that stand for many characters. The capital of each is its complement. */
export const CLASS_ESCAPES: Partial<Record<string, () => CharacterSet>> = {
  s: () => hexRanges('9-A D 20'),
  i: () => hexRanges(NAME_START),
  c: () => hexRanges(`${NAME_START} 2D-2E 30-39 B7 300-36F 203F-2040`),
  d: () => property('Nd') ?? [],
  w: () => complement(union(...['P', 'Z', 'C'].map((name) => property(name) ?? []))),
};
