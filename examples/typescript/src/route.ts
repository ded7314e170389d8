import type { Network } from './network';

export interface Route {
  stops: string[];
  minutes: number;
}

export function quickestRoute(network: Network, start: string, goal: string): Route | undefined {
  const open: Route[] = [{ stops: [start], minutes: 0 }];
  const reached = new Set<string>();
  for (let route = open.shift(); route; route = open.shift()) {
    const here = route.stops[route.stops.length - 1];
    if (here === goal) return route;
    if (reached.has(here)) continue;
    reached.add(here);
    for (const leg of network.from(here)) {
      open.push({ stops: [...route.stops, leg.to], minutes: route.minutes + leg.minutes });
    }
    open.sort((a, b) => a.minutes - b.minutes);
  }
  return undefined;
}

export function summarize({ stops, minutes }: Route): string {
  if (stops.length === 1) {
    return 'You are there.';
  }
  return `${stops.join(' → ')}, ${minutes} min`;
}
