import { digestOf } from '../bytes.ts';
import type { Answer } from '../servers/service.ts';
import type { Script } from './scene.ts';

const summarise = ({ body, ...rest }: Answer): object => ({ ...rest, body: digestOf(body) });

/** For every kind of server, through the client that goes with it. */
export const serviceScripts: readonly Script[] = [
  {
    name: 'asks in turn, and leaves',
    async run(scene) {
      const client = scene.connect();
      const answers = [];
      for (const ask of [
        scene.ask(0, 10),
        { ...scene.ask(), delay: 5 },
        scene.ask(66_000, 70_000),
      ]) {
        answers.push(summarise(await client.ask(ask)));
      }
      await scene.settled(() => true);
      client.close();
      return answers;
    },
  },
  {
    name: 'goes on asking while the guards are taken off',
    async run(scene) {
      const client = scene.connect();
      const answers = [await client.ask(scene.ask())];
      const pending = client.ask(scene.ask(30_000, 40_000));
      await scene.settled(() => true);
      scene.guards?.dispose();
      answers.push(await pending, await client.ask(scene.ask()));
      await scene.settled(() => true);
      client.close();
      return answers.map(summarise);
    },
  },
];
