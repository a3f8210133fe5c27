export class Parcel {
  constructor(
    readonly recipient: string,
    readonly grams: number,
    readonly isGift: boolean,
    readonly isInsured: boolean = false,
    readonly note?: string,
  ) {}
}
