import type { Parcel } from "./parcel.js";

export class Pickup {
  constructor(readonly shop: string) {}
}

export class Post {
  constructor(readonly centsPerKilo: number) {}
}

export class Courier {
  constructor(readonly kilometres: number) {}
}

export type Delivery = Pickup | Post | Courier;

export function deliveryCost(delivery: Delivery, parcel: Parcel): number {
  if (delivery instanceof Pickup) {
    return 0;
  } else if (delivery instanceof Post) {
    return Math.ceil(parcel.grams / 1000) * delivery.centsPerKilo;
  } else {
    return 300 + delivery.kilometres * 40;
  }
}
