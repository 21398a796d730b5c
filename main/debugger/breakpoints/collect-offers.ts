import type { CollectPoint, CollectPointTaker } from '../api'

interface Offer {
  answer: ReturnType<CollectPointTaker>
  refused: boolean
}

/** Offers collect points to links, which cost far less at each hit than a breakpoint does. */
export class CollectOffers {
  private readonly offers = new Map<string, Offer>()

  constructor(
    private readonly offer: (point: CollectPoint) => ReturnType<CollectPointTaker>,
    private readonly onRefused: () => void,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Whether a link does, or may yet do, this point's work in the copies of its script. */
  covers({ id, script }: CollectPoint): boolean {
    return this.offers.get(`${id} ${script.id}`)?.refused === false
  }

  /** Does not wait for answers: a link may need the program to run first. */
  update(points: CollectPoint[]): void {
    const wanted = new Map(points.map((point) => [`${point.id} ${point.script.id}`, point]))
    for (const [key, { answer }] of this.offers) {
      if (wanted.has(key)) continue
      this.offers.delete(key)
      answer.then((link) => link?.remove()).catch(this.report)
    }
    for (const [key, point] of wanted) {
      if (this.offers.has(key)) continue
      const answer = this.offer(point).catch((error: unknown) => void this.report(error))
      const offer: Offer = { answer, refused: false }
      this.offers.set(key, offer)
      void answer.then((link) => {
        offer.refused = link === undefined
        if (offer.refused) this.onRefused()
      })
    }
  }
}
