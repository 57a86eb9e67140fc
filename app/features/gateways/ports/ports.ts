import type { z } from 'zod';
import { hashPassphrase } from '../../../runtime/passphrase.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { isDropCopy } from '../common/vocabulary.ts';
import { OrderEntry } from '../orders/order-entry.ts';
import { checkAccess } from '../session/access.ts';
import { probe } from '../session/listener.ts';
import { cancelOnDisconnect, Port, type PortView } from './port.ts';
import { deletePort, type PortRecord, readPorts, savePort } from './port-table.ts';
import { faultOf, type newPortSchema, type PortSettings } from './settings.ts';

/** Every member's port, and what operators do to them. Each change is stored with its audit record. */
export class Ports {
  readonly entry: OrderEntry;
  readonly #context: HostContext;
  readonly #ports = new Map<number, Port>();
  #dropsByMember = new Map<string, Port[]>();

  constructor(context: HostContext) {
    this.#context = context;
    this.entry = new OrderEntry(context, {
      portOf: (id) => this.#ports.get(id),
      dropsOf: (member) => this.#dropsByMember.get(member),
    });
    for (const record of readPorts(context.db)) this.#ports.set(record.id, new Port(context, this.entry, record));
    this.#indexDrops();
    context.venue.onRollback(() => {
      for (const port of this.#ports.values()) port.store.forget();
    });
  }

  list(): PortView[] {
    return [...this.#ports.values()].map((port) => port.view());
  }

  /** Changes whenever any port logs a message. */
  activity(): number[] {
    return [...this.#ports.values()].map((port) => port.store.lastRow);
  }

  async start(): Promise<void> {
    const ports = [...this.#ports.values()];
    // A crash disconnected everyone.
    await this.#cancelOnDisconnect(ports);
    await Promise.all(ports.map((port) => port.start()));
  }

  async stop(): Promise<void> {
    const ports = [...this.#ports.values()];
    // Together, or the orders of one could trade as another's leave. If this fails, the next start cancels them.
    await this.#cancelOnDisconnect(ports).catch(() => undefined);
    await Promise.all(ports.map((port) => port.stop('The venue is shutting down.')));
  }

  async create(
    { password, settings: given, ...names }: z.output<typeof newPortSchema>,
    actor: string,
  ): Promise<PortView> {
    if (this.list().some(({ name }) => name.toLowerCase() === names.name.toLowerCase())) {
      throw new Refusal(`There is already a port named ${names.name}. Choose another name.`);
    }
    if (names.protocol !== 'fix' && !password) throw new Refusal('A BOE port needs a password.');
    const settings = await this.#checked(names.protocol, given, password);
    const passwordHash = password ? await hashPassphrase(password) : null;
    const record = await this.#save({ ...names, enabled: true, settings, passwordHash }, actor, 'port.created', {
      ...names,
      ...settings,
      hasPassword: passwordHash !== null,
    });
    const port = new Port(this.#context, this.entry, record);
    this.#ports.set(port.id, port);
    this.#indexDrops();
    if (isDropCopy(settings.kind))
      await this.#context.venue.transact(() => this.entry.reporter.followResting(port.member));
    await port.start();
    return port.view();
  }

  /** A password that is left out stays as it is. */
  async update(id: number, given: PortSettings, password: string | undefined, actor: string): Promise<void> {
    const port = this.#get(id);
    if (given.kind !== port.record.settings.kind)
      throw new Refusal("A port's kind cannot change. Create another port.");
    const settings = await this.#checked(port.record.protocol, given, password, port);
    const passwordHash = password ? await hashPassphrase(password) : port.record.passwordHash;
    const detail = { ...settings, passwordChanged: password !== undefined };
    const record = await this.#save({ ...port.record, settings, passwordHash }, actor, 'port.changed', detail);
    await port.reconfigure(record, "The port's settings were changed.");
  }

  async setEnabled(id: number, enabled: boolean, actor: string): Promise<void> {
    const port = this.#get(id);
    if (enabled && port.loggedOn) return;
    const record = await this.#save({ ...port.record, enabled }, actor, enabled ? 'port.enabled' : 'port.disabled');
    await port.reconfigure(record, 'The port was disabled.');
    // With nobody logged on there was no disconnect.
    if (!enabled) await this.#cancelOnDisconnect([port]);
  }

  async disconnect(id: number, actor: string): Promise<void> {
    const port = this.#get(id);
    if (!port.loggedOn) throw new Refusal(`Nobody is logged on to ${port.name}.`);
    const recorded = this.#context.venue.transact(() => this.#audit(port, actor, 'port.disconnected'));
    await Promise.all([recorded, port.disconnect('Disconnected by the operations desk.')]);
  }

  async resetSequence(id: number, actor: string): Promise<void> {
    const port = this.#get(id);
    await this.#context.venue.transact(() => {
      if (port.loggedOn) throw new Refusal(`${port.name} is logged on. Disconnect it first.`);
      const { nextIn, nextOut } = port.store.state;
      this.#audit(port, actor, 'port.sequence-reset', { nextIn, nextOut });
      port.store.note(`${actor} set both sequence numbers back to 1.`);
      port.store.restart();
    });
  }

  async remove(id: number, actor: string): Promise<void> {
    const port = this.#get(id);
    const refuseIfUsed = (): void => {
      if (port.view().everLoggedOn)
        throw new Refusal(`${port.name} has been used, and its log is a record. Disable it instead.`);
    };
    refuseIfUsed();
    await port.stop('The port was removed.');
    const removed = this.#context.venue.transact(() => {
      refuseIfUsed();
      deletePort(this.#context.db, id);
      // At once, since the rest of this commit may have copies for it.
      this.#indexDrops(port);
      this.#audit(port, actor, 'port.removed');
    });
    await removed.then(() => this.#ports.delete(id)).finally(() => this.#indexDrops());
  }

  #indexDrops(leaving?: Port): void {
    const drops = this.#ports.values().filter((port) => port !== leaving && isDropCopy(port.record.settings.kind));
    this.#dropsByMember = Map.groupBy(drops, ({ member }) => member);
  }

  #cancelOnDisconnect(ports: readonly Port[]): Promise<void> {
    return this.#context.venue.transact((tx) => cancelOnDisconnect(tx, this.entry, ports));
  }

  #get(id: number): Port {
    const port = this.#ports.get(id);
    if (!port) throw new Refusal('There is no such port. Choose one from the list.');
    return port;
  }

  /** The settings with a TCP port that can be listened on. */
  async #checked(
    protocol: PortRecord['protocol'],
    settings: PortSettings,
    password?: string,
    own?: Port,
  ): Promise<PortSettings> {
    const fault = faultOf(protocol, settings, password);
    if (fault) throw new Refusal(fault);
    checkAccess(settings);
    if (settings.tcpPort === own?.record.settings.tcpPort) return settings;
    const holder = this.list().find((port) => port.settings.tcpPort === settings.tcpPort);
    if (holder) throw new Refusal(`TCP port ${settings.tcpPort} belongs to ${holder.name}. Choose another.`);
    return { ...settings, tcpPort: await probe(settings.address, settings.tcpPort) };
  }

  #save(port: Parameters<typeof savePort>[1], actor: string, action: string, detail = {}): Promise<PortRecord> {
    return this.#context.venue.transact(() => {
      this.#audit(port, actor, action, detail);
      return savePort(this.#context.db, port);
    });
  }

  #audit({ name }: { readonly name: string }, actor: string, action: string, detail = {}): void {
    this.#context.audit.record({ actor, action, subject: `port:${name}`, detail });
  }
}
