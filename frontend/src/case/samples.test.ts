import { expect, test } from "vitest";
import { SampleBuffer } from "./samples";

test("six hours at 400 Hz take no more memory than the first second, and keep the newest", () => {
  const buffer = new SampleBuffer();
  const accG = Array.from({ length: 400 }, (_, n) => [0.1 * Math.sin((n * Math.PI) / 40), 0, 1]);
  const bytes = buffer.since(0)[0].buffer.byteLength;
  for (let second = 0; second < 6 * 3600; second++) {
    buffer.append(
      accG.map((_, n) => second + n / 400),
      accG,
    );
  }
  const [timeS, x, , z] = buffer.since(6 * 3600 - 30);
  expect(timeS.buffer.byteLength).toBe(bytes);
  expect(timeS).toHaveLength(30 * 400);
  expect(Math.max(...x)).toBeCloseTo(0.1, 2);
  expect(Math.max(...z)).toBeCloseTo(0);
}, 60_000);

test("samples that a new snapshot repeats are held once", () => {
  const buffer = new SampleBuffer();
  const still = [
    [0, 0, 1],
    [0, 0, 1],
  ];
  buffer.append([1, 2], still);
  buffer.append([2, 3], still);
  expect([...buffer.since(0)[0]]).toEqual([1, 2, 3]);
});
