/** A websocket to a path of this server's API. */
export function apiSocket(path: string): WebSocket {
  return new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/v1${path}`);
}
