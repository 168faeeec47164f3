/** Lets one side wait until the other has news. A notice that nobody waits for is not kept. */
export class Notifier {
  private waiting?: Promise<void>;
  private wake?: () => void;

  wait(): Promise<void> {
    return (this.waiting ??= new Promise((resolve) => (this.wake = resolve)));
  }

  readonly notify = (): void => {
    this.wake?.();
    this.waiting = this.wake = undefined;
  };
}
