export interface PostboxOptions {
  apiKey: string;
  region?: string;
}

export interface Letter {
  to: string;
  subject: string;
  text: string;
}

export declare class Outbox {
  readonly sender: string;
  constructor(sender: string);
  /** Resolves to the letter's id once the service has accepted it. */
  send(letter: Letter): Promise<string>;
  sentCount(): number;
}

export declare class PostboxClient {
  readonly options: PostboxOptions;
  constructor(options: PostboxOptions);
  /** The outbox of one sender's address. */
  outbox(sender: string): Outbox;
  region(): string;
}
