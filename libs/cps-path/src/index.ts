export { type Address, addressOf, stepOf, xpathOf } from './address';
export { BEYOND, KINDS_PER_ANCHOR, Layout, LEVEL, listOf, placeIn, positionOf } from './layout';
export { Parameters } from './parameters';
export { parsePath } from './parser';
export { selectionSql, siblingSql } from './selection';
export { type CpsPath, isNumeral, PathError, quoted } from './syntax';
