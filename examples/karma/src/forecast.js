export async function loadForecast(town) {
  const response = await fetch(`/api/${town}.json`);
  if (!response.ok) throw new Error(`There is no forecast for ${town}`);
  return response.json();
}

export function warmestDay(days) {
  return days.reduce((warmest, day) => (day.high > warmest.high ? day : warmest));
}
