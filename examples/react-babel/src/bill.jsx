import { useState } from 'react';
import './bill.css';
import { format, split, withTip } from './money';

const TIPS = [0, 10, 15];

export function Bill({ cents, guests }) {
  const [tip, setTip] = useState(0);
  if (guests.length === 0) {
    return <p>Add a guest to split the bill.</p>;
  }
  const shares = split(withTip(cents, tip), guests.length);
  return (
    <section className="bill">
      {TIPS.map((percent) => (
        <button key={percent} aria-pressed={percent === tip} onClick={() => setTip(percent)}>
          {percent}%
        </button>
      ))}
      <ul>
        {guests.map((guest, index) => (
          <li key={guest}>
            {guest} pays {format(shares[index])}
          </li>
        ))}
      </ul>
    </section>
  );
}
