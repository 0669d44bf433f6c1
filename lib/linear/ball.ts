/** log2 of the volume of the unit ball. */
export function ballBits(dimension: number): number {
  return dimension < 2 ? dimension : Math.log2(2 * Math.PI / dimension) + ballBits(dimension - 2);
}
