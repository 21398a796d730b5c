export class Product {
  constructor(sku, name, price) {
    this.sku = sku
    this.name = name
    this.price = price
  }
}

const priceList = [
  ['lamp', 'Reading lamp', 40],
  ['desk', 'Oak desk', 250],
  ['chair', 'Swivel chair', 120],
  ['shelf', 'Wall shelf', 35],
]

export const catalogue = new Map(priceList.map(([sku, name, price]) => [sku, new Product(sku, name, price)]))

/** What the shop's web page promised. */
export function advertisedPrice(sku) {
  return priceList.find(([listed]) => listed === sku)[2]
}
