package dev.versionx.server.daemon;

import dev.versionx.host.Cancellation;
import dev.versionx.host.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** One client, for the length of its command: its request, and its process's streams. */
public final class DaemonClient {
    private static final DaemonFrame END_OF_INPUT = DaemonFrame.of(DaemonFrame.INPUT, "");
    private static final DaemonFrame NO_READER = DaemonFrame.of(DaemonFrame.WRITTEN, "Broken pipe");

    private final FrameChannel link;
    private final DaemonRequest request;
    private final Context context;
    private final BlockingQueue<DaemonFrame> input = new LinkedBlockingQueue<>();
    private final BlockingQueue<DaemonFrame> receipts = new LinkedBlockingQueue<>();
    private final InputStream in = new In();
    private final OutputStream out = new Out(DaemonFrame.OUT);
    private final OutputStream err = new Out(DaemonFrame.ERR);
    private @Nullable DaemonFrame ending;

    private DaemonClient(FrameChannel link, DaemonRequest request, Context server) {
        this.link = link;
        this.request = request;
        this.context = server.withCwd(request.directory())
                .withEnv(request.environment())
                .withCancellation(new Cancellation());
    }

    /**
     * Answers one connection, and closes it. The command is cancelled when the server is, and when the client asks or
     * dies. {@code onActivity} hears of each frame.
     */
    public static void serve(
            SocketChannel channel,
            Context server,
            Executor threads,
            Runnable onActivity,
            ToIntFunction<DaemonClient> command) {
        try (channel) {
            FrameChannel link = new FrameChannel(channel);
            DaemonClient caller = new DaemonClient(link, new DaemonRequest(link.receive()), server);
            link.send(DaemonFrame.of(DaemonFrame.ACCEPTED, ""));
            threads.execute(() -> caller.listen(onActivity));
            Cancellation.Registration registration =
                    server.cancellation().onCancel(caller.context.cancellation()::cancel);
            try {
                int status = command.applyAsInt(caller);
                if (server.cancellation().isCancelled()) {
                    link.send(DaemonFrame.of(
                            DaemonFrame.ERR, "warning: The daemon was stopped while this command ran.\n"));
                }
                link.send(
                        caller.ending == null
                                ? DaemonFrame.of(DaemonFrame.EXIT, String.valueOf(status))
                                : caller.ending);
            } finally {
                registration.remove();
            }
        } catch (IOException clientIsGone) {
            // Nobody is left to tell.
        }
    }

    private void listen(Runnable onActivity) {
        try {
            while (true) {
                DaemonFrame frame = link.receive();
                onActivity.run();
                switch (frame.kind) {
                    case DaemonFrame.INPUT, DaemonFrame.INPUT_FAILED -> input.add(frame);
                    case DaemonFrame.WRITTEN -> receipts.add(frame);
                    case DaemonFrame.CANCEL -> context.cancellation().cancel();
                    default -> throw new IOException("A frame of kind " + frame.kind);
                }
            }
        } catch (IOException ended) {
            context.cancellation().cancel();
        } finally {
            input.add(END_OF_INPUT);
            receipts.add(NO_READER);
        }
    }

    public DaemonRequest request() {
        return request;
    }

    public Context context() {
        return context;
    }

    public InputStream in() {
        return in;
    }

    public OutputStream out() {
        return out;
    }

    public OutputStream err() {
        return err;
    }

    /** When the command returns, the client becomes this program. Its first argument is its absolute path. */
    public void become(Path directory, List<String> arguments, Map<String, String> env) {
        List<String> texts = new ArrayList<>(List.of(directory.toString(), String.valueOf(arguments.size())));
        texts.addAll(arguments);
        env.forEach((name, value) -> texts.add(name + "=" + value));
        ending = DaemonFrame.of(
                DaemonFrame.PROGRAM, texts.stream().map(request::encode).toList());
    }

    /** When the command returns, the client runs it again in a JVM of its own. */
    public void repeatInOwnJvm() {
        ending = DaemonFrame.of(DaemonFrame.OWN_JVM, "");
    }

    /** The answer that stands for a client that is gone stays, for the next to ask. */
    private DaemonFrame ask(DaemonFrame question, BlockingQueue<DaemonFrame> answers, DaemonFrame whenGone)
            throws IOException {
        try {
            link.send(question);
        } catch (IOException e) {
            return whenGone;
        }
        try {
            DaemonFrame answer = answers.take();
            if (answer.equals(whenGone)) {
                answers.add(answer);
            }
            return answer;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private final class In extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] one = readNBytes(1);
            return one.length == 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public synchronized int read(byte[] target, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            DaemonFrame answer =
                    ask(DaemonFrame.of(DaemonFrame.NEED_INPUT, String.valueOf(length)), input, END_OF_INPUT);
            if (answer.kind == DaemonFrame.INPUT_FAILED) {
                throw new IOException(answer.text());
            }
            System.arraycopy(answer.body, 0, target, offset, answer.body.length);
            return answer.body.length == 0 ? -1 : answer.body.length;
        }
    }

    /** A write to stdout waits for the client's, so that a full disk stops a command here as it does anywhere. */
    private final class Out extends OutputStream {
        private final char kind;

        Out(char kind) {
            this.kind = kind;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
            for (int at = offset, end = offset + length; at < end; at += FrameChannel.CHUNK) {
                DaemonFrame frame =
                        new DaemonFrame(kind, Arrays.copyOfRange(bytes, at, Math.min(end, at + FrameChannel.CHUNK)));
                if (kind == DaemonFrame.ERR) {
                    link.send(frame);
                    continue;
                }
                DaemonFrame receipt = ask(frame, receipts, NO_READER);
                if (receipt.body.length > 0) {
                    throw new IOException(receipt.text());
                }
            }
        }
    }
}
