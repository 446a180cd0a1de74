import { isNumeral, parsePath, quoted } from '@trunkline/cps-path';
import { DomainError } from '@trunkline/runtime';
import { excerpt } from '@trunkline/yang';

type ValueOf = (name: string) => string;

const refuse = (problem: string): never => {
  throw new DomainError('invalid', `xpathTemplate ${problem}`);
};

/** Fills in `{{name}}`. It may stand only where a path has a value, and whatever it holds stays that one value. */
export function fillPath(template: string, valueOf: ValueOf): string {
  let path = '';
  let quote: string | undefined;
  for (const [index, piece] of template.split(/\{\{(.*?)\}\}/s).entries()) {
    if (index % 2 === 0) {
      if (/\{[{%]/.test(piece)) refuse('may hold only placeholders of the form {{name}}');
      for (const character of piece)
        if (character === quote) quote = undefined;
        else if (character === "'" || character === '"') quote ??= character;
      path += piece;
      continue;
    }
    const value = evaluate(piece.trim(), valueOf);
    if (quote) path += value.replaceAll(quote, quote + quote);
    else if (/[=<>,]\s*$/.test(path)) path += `${isNumeral(value) ? value : quoted(value)} `;
    else refuse(`has {{${piece}}} where no value can stand`);
  }
  return path;
}

/** Throws unless the template gives a well-formed path. */
export function checkPathTemplate(template: string): void {
  parsePath(fillPath(template, () => '1'));
}

function evaluate(expression: string, valueOf: ValueOf): string {
  if (isNumeral(expression)) return expression;
  if (/^('[^']*'|"[^"]*")$/.test(expression)) return expression.slice(1, -1);
  if (/^[\p{L}_][\p{L}\p{N}_.:-]*$/u.test(expression)) return valueOf(expression);
  return refuse(`has the placeholder ${excerpt(expression)}, which is not a name, number or string`);
}
