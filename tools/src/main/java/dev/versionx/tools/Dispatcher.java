package dev.versionx.tools;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.operation.BackgroundJobs;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.OperationReply;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The one way in, for the CLI and every transport: it validates, runs, and turns any failure into a reply. */
public final class Dispatcher implements AutoCloseable {
    private final boolean forAgents;
    private final boolean readOnly;
    private final BackgroundJobs jobs = new BackgroundJobs();

    private Dispatcher(boolean forAgents, boolean readOnly) {
        this.forAgents = forAgents;
        this.readOnly = readOnly;
    }

    /** Tools only, with results in pages and long calls as jobs. */
    public static Dispatcher forAgents(boolean readOnly) {
        return new Dispatcher(true, readOnly);
    }

    /** Every operation, with whole results, on the caller's thread. */
    public static Dispatcher forUser() {
        return new Dispatcher(false, false);
    }

    public List<Operation<?, ?>> tools() {
        return OperationCatalog.operations().stream()
                .filter(operation -> operation.isTool() && (operation.readOnly() || !readOnly))
                .toList();
    }

    public boolean hasTool(String name) {
        return tools().stream().anyMatch(tool -> tool.name().equals(name));
    }

    public OperationReply call(String name, @Nullable JsonNode arguments, Context caller) {
        Context context = restricted(caller);
        return guarded(() -> {
            Operation<?, ?> operation = find(name, forAgents ? tools() : OperationCatalog.operations());
            return forAgents && !operation.has(Operation.Trait.WAITS)
                    ? jobs.run(
                            name, arguments, context, own -> guarded(() -> operation.run(arguments, own, jobs, true)))
                    : operation.run(arguments, context, jobs, false);
        });
    }

    /** For resources: the whole result of any operation that changes nothing. */
    public OperationReply read(String name, @Nullable JsonNode arguments, Context context) {
        return guarded(() -> find(
                        name,
                        OperationCatalog.operations().stream()
                                .filter(Operation::readOnly)
                                .toList())
                .run(arguments, restricted(context), jobs, false));
    }

    private Context restricted(Context context) {
        return readOnly ? context.withOrigin(context.origin().asReadOnly()) : context;
    }

    private Operation<?, ?> find(String name, List<Operation<?, ?>> offered) {
        return offered.stream()
                .filter(operation -> operation.name().equals(name))
                .findFirst()
                .orElseThrow(() -> {
                    boolean hidden = readOnly
                            && OperationCatalog.operations().stream()
                                    .anyMatch(operation -> operation.isTool()
                                            && operation.name().equals(name));
                    return hidden
                            ? new VersionxException(
                                    ErrorCode.NOT_FOUND,
                                    "This server is read-only, and has no tool " + name,
                                    "A person can apply a plan with: versionx apply PLAN_ID")
                            : new VersionxException(
                                    ErrorCode.NOT_FOUND,
                                    "There is no tool " + UntrustedText.quote(name),
                                    nearest(
                                            name,
                                            offered.stream()
                                                    .map(Operation::name)
                                                    .toList()));
                });
    }

    /** Callers guess the bare verb, or put the words in another order. */
    private static @Nullable String nearest(String name, List<String> known) {
        return Arrays.stream(name.split("[_ -]", -1))
                .map(word -> word + "_plan")
                .filter(known::contains)
                .findFirst()
                .map(planner -> "Call " + planner + ", and then apply with its plan_id.")
                .or(() -> Wording.didYouMean(name, known))
                .orElse(null);
    }

    private static OperationReply guarded(Supplier<OperationReply> work) {
        try {
            return work.get();
        } catch (StackOverflowError e) {
            return OperationReply.failure(new VersionxException(
                    ErrorCode.TOO_LARGE, "The input is too large or too deeply nested: " + e, null, e));
        } catch (RuntimeException | LinkageError | AssertionError | OutOfMemoryError e) {
            return OperationReply.failure(e);
        }
    }

    @Override
    public void close() {
        jobs.close();
    }
}
