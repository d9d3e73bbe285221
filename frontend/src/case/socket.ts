/** The server speaks at least twice a second, so a longer silence means that the link is down. */
export const SILENCE_MS = 1500;
const RETRY_MS = 400;
/** A first answer may be large and the network slow: each try that times out gets longer. */
const FIRST_PATIENCE_MS = 3000;
const MAX_PATIENCE_MS = 20_000;

/** A websocket that notices silence and reconnects for as long as the page lives. */
export class SteadySocket<Message> {
  private socket: WebSocket | null = null;
  private heardMs = 0;
  private answered = false;
  private patienceMs = FIRST_PATIENCE_MS;

  constructor(
    private readonly path: string,
    private readonly onMessage: (message: Message) => void,
    private readonly onSilence: () => void,
  ) {
    setInterval(() => this.check(), 100);
    this.reconnect();
  }

  /** Starts afresh, which brings a new snapshot. */
  reconnect(): void {
    this.drop();
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}${this.path}`);
    socket.onmessage = ({ data }) => {
      this.heardMs = performance.now();
      this.answered = true;
      this.patienceMs = FIRST_PATIENCE_MS;
      this.onMessage(JSON.parse(data));
    };
    socket.onclose = () => {
      this.drop();
      this.onSilence();
    };
    this.socket = socket;
  }

  private check(): void {
    const quietMs = performance.now() - this.heardMs;
    if (!this.socket) {
      if (quietMs > RETRY_MS) this.reconnect();
    } else if (quietMs > (this.answered ? SILENCE_MS : this.patienceMs)) {
      if (!this.answered) this.patienceMs = Math.min(2 * this.patienceMs, MAX_PATIENCE_MS);
      this.onSilence();
      this.reconnect();
    }
  }

  private drop(): void {
    if (this.socket) {
      this.socket.onmessage = this.socket.onclose = null;
      this.socket.close();
    }
    this.socket = null;
    this.answered = false;
    this.heardMs = performance.now();
  }
}
