export interface Topic<Payload> {
  name: string;
  /** Top-level fields without which an event is parked unread. */
  required: readonly string[];
  /** Events with one key are delivered in order. */
  keyOf(payload: Payload): string;
}
