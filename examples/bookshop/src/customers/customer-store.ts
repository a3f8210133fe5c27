export interface Customer {
  readonly id: number;
  readonly name: string;
  readonly email: string;
}

export class CustomerStore {
  private readonly customers = new Map<number, Customer>();
  private readonly points = new Map<number, number>();

  register(name: string, email: string): Customer {
    const customer = { id: this.customers.size + 1, name, email };
    this.customers.set(customer.id, customer);
    return customer;
  }

  /** The customer with this id, if there is one. */
  getCustomer(id: number): Customer | undefined {
    return this.customers.get(id);
  }

  findByEmail(email: string): Customer | undefined {
    return this.all().find((customer) => customer.email === email);
  }

  all(): Customer[] {
    return [...this.customers.values()];
  }

  pointsOf(id: number): number {
    return this.points.get(id) ?? 0;
  }

  award(id: number, points: number): void {
    this.points.set(id, this.pointsOf(id) + points);
  }

  resetPoints(): void {
    this.points.clear();
  }

  changeEmail(id: number, email: string): void {
    const customer = this.getCustomer(id);
    if (customer) this.customers.set(id, { ...customer, email });
  }

  count(): number {
    return this.customers.size;
  }

  /** Both stores then hold the points of either. */
  sharePointsWith(other: CustomerStore): void {
    for (const [id, points] of other.points) this.award(id, points);
    for (const [id, points] of this.points) other.points.set(id, points);
  }
}
