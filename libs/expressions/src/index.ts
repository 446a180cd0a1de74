export { checkExpression, evaluateExpression } from './expression';
