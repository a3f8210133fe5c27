export class Outbox {
  #sent = 0;

  constructor(sender) {
    this.sender = sender;
  }

  async send(letter) {
    console.log(`[postbox] ${this.sender} to ${letter.to}: ${letter.subject}`);
    return `letter-${++this.#sent}`;
  }

  sentCount() {
    return this.#sent;
  }
}

export class PostboxClient {
  constructor(options) {
    this.options = options;
  }

  outbox(sender) {
    return new Outbox(sender);
  }

  region() {
    return this.options.region ?? "eu";
  }
}
