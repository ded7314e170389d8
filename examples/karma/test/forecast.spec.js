import { loadForecast, warmestDay } from '../src/forecast';

describe('forecast', () => {
  it('finds the warmest day', async () => {
    expect(warmestDay(await loadForecast('bergen')).name).toBe('Tuesday');
  });

  it('rejects an unknown town', async () => {
    await expectAsync(loadForecast('atlantis')).toBeRejectedWithError(/atlantis/);
  });
});
