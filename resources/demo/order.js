import { catalogue } from './catalogue.js'

export class Line {
  constructor(sku, quantity) {
    this.product = catalogue.get(sku)
    this.quantity = quantity
  }

  get amount() {
    return this.product.price * this.quantity
  }
}

export class Order {
  #paymentToken

  constructor(id, customer, basket, coupon) {
    this.id = id
    this.status = 'new'
    this.customer = customer
    this.lines = Object.entries(basket).map(([sku, quantity]) => new Line(sku, quantity))
    this.coupon = coupon
    this.placed = new Date()
    this.#paymentToken = `tok_${(id * 7919).toString(16)}`
  }

  total() {
    return this.lines.reduce((sum, line) => sum + line.amount, 0)
  }

  pay(amount) {
    this.status = 'paid'
    return { order: this.id, amount, token: this.#paymentToken }
  }
}
