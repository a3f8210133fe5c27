import { search } from "./catalog/index.js";
import { CustomerStore } from "./customers/customer-store.js";
import { greet } from "./customers/greeting.js";
import { formatPrice } from "./orders/invoice.js";
import { Order } from "./orders/order.js";
import { Reminders } from "./orders/reminders.js";
import { takePayment } from "./payments/index.js";
import { runReport } from "./reports/reports.js";
import { deliveryCost, Post } from "./shipping/delivery.js";
import { Parcel } from "./shipping/parcel.js";
import { sell, shelve } from "./stock/stock.js";

const customers = new CustomerStore();
const ada = customers.register("Ada", "ada@example.com");
customers.award(ada.id, 20);
console.log(greet(customers, ada.id));

const order = new Order(ada, search("m"), Date.UTC(2020, 0, 31));
shelve("0-01", 5);
shelve("0-02", 2);
for (const book of order.books) await sell(book.isbn);
console.log(order.invoice());
console.log(takePayment(order.total(), "4242424242424242"));

const parcel = new Parcel(ada.name, 1360, true, false, "Leave with a neighbour");
console.log(`Delivery: ${formatPrice(deliveryCost(new Post(250), parcel))}`);

await new Reminders().remindOverdue([order]);
console.log(runReport("sales", [order]));
console.log(runReport("help", []));
