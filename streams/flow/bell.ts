/** Lets one side wait until the other has news. A ring that nobody waits for is not kept. */
export class Bell {
  private waiting?: Promise<void>;
  private wake?: () => void;

  wait(): Promise<void> {
    return (this.waiting ??= new Promise((resolve) => (this.wake = resolve)));
  }

  readonly ring = (): void => {
    this.wake?.();
    this.waiting = this.wake = undefined;
  };
}
