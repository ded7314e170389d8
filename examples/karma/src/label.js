export function label({ name, high }, unit = 'C') {
  const degrees = unit === 'F' ? window.Units.toFahrenheit(high) : high;
  return `${name}: ${Math.round(degrees)} °${unit}`;
}
