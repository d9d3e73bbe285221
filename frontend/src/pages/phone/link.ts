import { apiSocket } from "../../sensors/socket";

export type LinkState = "connecting" | "paired" | "recording" | "unpaired";

const KEY = "stillhand-phone-key";
const NOT_PAIRED = 4401;
const REPLACED = 4409;
const RETRY_MS = 500;
const SILENT_MS = 2000;
const MOST_BUFFERED_BYTES = 20_000;

/** The phone's connection, which comes back by itself until the phone is unpaired. */
export class PhoneLink {
  private socket?: WebSocket;
  private admitted = false;
  private timer?: number;

  constructor(private onState: (state: LinkState) => void) {
    if (location.hash.length > 1) sessionStorage.setItem(KEY, location.hash.slice(1));
    history.replaceState(null, "", location.pathname);
    // A second scan in the same tab changes only the fragment.
    addEventListener("hashchange", () => location.reload());
    this.connect();
  }

  send(row: number[]): void {
    // What cannot go now is dropped, and shows as a gap.
    if (this.admitted && this.socket && this.socket.bufferedAmount < MOST_BUFFERED_BYTES) {
      this.socket.send(JSON.stringify([row]));
    }
  }

  private connect(): void {
    const socket = apiSocket("/sensors/phone/stream");
    this.socket = socket;
    socket.onopen = () => socket.send(sessionStorage.getItem(KEY) ?? "");
    socket.onclose = ({ code }) => this.drop(code !== NOT_PAIRED && code !== REPLACED);
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data) as { key?: string; recording?: boolean };
      if (message.key) sessionStorage.setItem(KEY, message.key);
      this.admitted = true;
      this.onState(message.recording ? "recording" : "paired");
      this.later(() => this.drop(true), SILENT_MS);
    };
  }

  private drop(retry: boolean): void {
    if (this.socket) {
      this.socket.onclose = this.socket.onmessage = null;
      this.socket.close();
    }
    this.admitted = false;
    this.onState(retry ? "connecting" : "unpaired");
    this.later(() => retry && this.connect(), RETRY_MS);
  }

  private later(action: () => void, delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(action, delayMs);
  }
}
