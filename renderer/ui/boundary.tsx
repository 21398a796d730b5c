import { Component, type ReactNode } from 'react'
import { messageOf } from '../../shared/failure'
import { Button, Message } from './controls'
import { reportProblem } from './problems'

interface Props {
  name: string
  children: ReactNode
  onFailure?(): void
}

/** Keeps a failure while drawing inside the part that failed. */
export class Boundary extends Component<Props, { failure?: string }> {
  override state: { failure?: string } = {}

  static getDerivedStateFromError(error: unknown) {
    return { failure: messageOf(error) }
  }

  override componentDidCatch(error: unknown) {
    reportProblem(`${this.props.name} failed: ${messageOf(error)}`)
    this.props.onFailure?.()
  }

  override render() {
    if (this.state.failure === undefined) return this.props.children
    return (
      <Message>
        {this.props.name} failed: {this.state.failure}{' '}
        <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
      </Message>
    )
  }
}
