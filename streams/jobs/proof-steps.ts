import type { Proof } from '../../lib/proofs/proof.js';
import { PAUSE, type Pause, type Warning, type Work, relay } from '../../lib/runtime/steps.js';
import type { PhaseEvent, ProofText } from '../model/events.js';

const CHARACTERS_PER_PIECE = 2 ** 16;
const MILLISECONDS_BEFORE_ESTIMATE = 5000;
/** A proof that seems to need longer gets a warning. */
const SECONDS_WITHIN_REACH = 300;

function sizeText(characters: number): string {
  const unit = Math.min(4, Math.floor(Math.log10(Math.max(1000, characters)) / 3));
  return `${Number((characters / 1000 ** unit).toPrecision(2))} ${['kB', 'MB', 'GB', 'TB'][unit - 1]}`;
}

function timeText(seconds: number): string {
  const isShort = seconds < 7200;
  return `${Number((seconds / (isShort ? 60 : 3600)).toPrecision(2))} ${isShort ? 'minutes' : 'hours'}`;
}

/** Passes on the text of a proof while it is being found, and says early if it will be very large. */
export class ProofSteps {
  private passed = 0;
  private hasWarned = false;
  private lemmaStart?: { readonly time: number; readonly size: number };

  /** @param advice on how to do without the proof */
  constructor(
    readonly proof: Proof,
    private readonly advice: string,
    private readonly now = () => performance.now(),
  ) {}

  watch<Result>(search: Work<Result>): Generator<ProofText | PhaseEvent | Warning | Pause, Result, void> {
    return relay(search, () => [PAUSE, ...this.estimate(), ...this.takeIfLong()]);
  }

  phase(): PhaseEvent {
    return { type: 'phase', name: `proving: ${sizeText(this.proof.size)}` };
  }

  /** The text that has not been passed on. */
  take(): (ProofText | PhaseEvent)[] {
    this.passed = this.proof.size;
    return [{ type: 'proof', text: this.proof.takeText() }, this.phase()];
  }

  takeIfLong(): (ProofText | PhaseEvent)[] {
    return this.proof.size - this.passed < CHARACTERS_PER_PIECE ? [] : this.take();
  }

  private estimate(): Warning[] {
    const { proof } = this;
    if (this.hasWarned || proof.stages.length === 0) return [];
    const { time, size } = (this.lemmaStart ??= { time: this.now(), size: proof.size });
    const milliseconds = this.now() - time;
    const part = milliseconds < MILLISECONDS_BEFORE_ESTIMATE ? 0 : proof.partDone;
    if (part === 0 || milliseconds / part < 1000 * SECONDS_WITHIN_REACH) return [];
    this.hasWarned = true;
    const whole = `${sizeText(size + (proof.size - size) / part)} and ${timeText(milliseconds / part / 1000)}`;
    const message = `at this rate the proof that no row is missing would take ${whole}, though faces that recur may make it far less; ${this.advice}`;
    return [{ type: 'warning', message }];
  }
}
