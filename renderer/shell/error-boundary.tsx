import { Component, type ReactNode } from 'react';
import { messageOf } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { EmptyState } from '../kit/notice.tsx';

interface State {
  readonly fault?: string;
}

/** Keeps a fault in one screen from blanking the others. */
export class ErrorBoundary extends Component<{ readonly children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <EmptyState title="This screen met a fault. The market and the records are not affected.">
        <p>{this.state.fault}</p>
        <Button onPress={() => this.setState({ fault: undefined })}>Show it again</Button>
      </EmptyState>
    );
  }
}
