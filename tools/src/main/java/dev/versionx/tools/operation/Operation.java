package dev.versionx.tools.operation;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.tools.command.CommandDefinition;
import dev.versionx.tools.command.CommandDefinition.Action;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One thing that Versionx does: its name, its effects, its records, its handler, and the tool and commands that call it. */
public final class Operation<Q, R> {
    private final String name;
    private final Set<Trait> traits;
    private final Signature<Q, R> signature;
    private final List<CommandDefinition> commands = new ArrayList<>();
    private String title = "";
    private String description = "";
    private @Nullable Signature<Q, ?> across;
    private Predicate<Q> unasked = request -> true;

    public enum Trait {
        /** Changes the workspace, or what the user has allowed. Making a plan does neither. */
        CHANGES,
        /** May reach registries. */
        NETWORK,
        /** Gives a new plan each time. */
        PLANS,
        PAGED,
        /** Answers for another call, so it is never a job itself and needs no directory. */
        WAITS
    }

    public record Signature<Q, R>(
            Class<Q> request, Class<R> result, BiFunction<Q, OperationCall, R> handler, ResultView<R> view) {
        /** For a result that has no report, because its command prints it in a form that scripts read. */
        public static <Q, R> Signature<Q, R> unrendered(
                Class<Q> request, Class<R> result, BiFunction<Q, OperationCall, R> handler) {
            return new Signature<>(request, result, handler, unused -> new StyledText());
        }
    }

    private Operation(String name, Signature<Q, R> signature, Set<Trait> traits) {
        this.name = name;
        this.signature = signature;
        this.traits = traits;
    }

    public static <Q, R> Operation<Q, R> of(String name, Signature<Q, R> signature, Trait... traits) {
        return new Operation<>(name, signature, Set.of(traits));
    }

    /** Offers it to agents. One that is a person's act, or a resource's content, is no tool. */
    public Operation<Q, R> asTool(String title, String description) {
        this.title = title;
        this.description = description;
        return this;
    }

    /** Offers it on the command line, with a flag or an operand for each field of the request. */
    public Operation<Q, R> asCommand(String words, String help) {
        return asCommand(CommandDefinition.command(words, help));
    }

    public Operation<Q, R> asCommand(CommandDefinition command) {
        commands.add(command);
        if (!command.isGroup()) {
            command.calling(name, signature.request()).doing(has(Trait.PLANS) ? Action.CHANGE : Action.SHOW);
        }
        return scopeCommands();
    }

    private Operation<Q, R> scopeCommands() {
        if (isScoped()) {
            commands.forEach(CommandDefinition::scoped);
        }
        return this;
    }

    public List<CommandDefinition> commands() {
        return List.copyOf(commands);
    }

    /** The same operation, answered in this way where the scope is more than one plain workspace. */
    public Operation<Q, R> orAcross(Signature<Q, ?> wide) {
        across = wide;
        return scopeCommands();
    }

    /** The same, but a request with no scope reaches the members only where {@code byDefault} holds. */
    public Operation<Q, R> orAcross(Signature<Q, ?> wide, Predicate<Q> byDefault) {
        unasked = byDefault;
        return orAcross(wide);
    }

    /** With a scope, each member gives its own answer. */
    public Operation<Q, R> orInEach() {
        return orAcross(MemberResults.of(signature), request -> false);
    }

    public Optional<Signature<Q, ?>> across() {
        return Optional.ofNullable(across);
    }

    /** Whether it takes a scope and a shard. */
    public boolean isScoped() {
        return across != null;
    }

    public String name() {
        return name;
    }

    public String title() {
        return title;
    }

    public String description() {
        return description;
    }

    public boolean readOnly() {
        return !has(Trait.CHANGES);
    }

    public boolean destructive() {
        return has(Trait.CHANGES);
    }

    public boolean idempotent() {
        return !has(Trait.PLANS);
    }

    public boolean openWorld() {
        return has(Trait.NETWORK);
    }

    public boolean isTool() {
        return !description.isEmpty();
    }

    public ObjectNode inputSchema() {
        return (ObjectNode) generated().get("inputSchema");
    }

    /**
     * The result's keys and their types. Agents pay for every byte, so the rest stays in the published schema. No key is
     * required, since an error or a running job answers in its place.
     */
    public ObjectNode outputSchema() {
        ObjectNode outline = Json.object().put("type", "object");
        ObjectNode keys = outline.putObject("properties");
        generated()
                .path("outputSchema")
                .path("properties")
                .forEachEntry((key, schema) -> keys.putObject(key).set("type", schema.get("type")));
        return outline;
    }

    private JsonNode generated() {
        try (InputStream file =
                Operation.class.getResourceAsStream("/dev/versionx/tools/schemas/tools/" + name + ".json")) {
            return Json.MAPPER.readTree(Objects.requireNonNull(file, "The build made no schema for " + name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public Signature<Q, R> signature() {
        return signature;
    }

    public OperationReply run(@Nullable JsonNode given, Context context, BackgroundJobs jobs, boolean paged) {
        CallArguments<Q> arguments = CallArguments.bind(given, signature.request());
        CommonArguments common = arguments.common();
        Selection selection = Selection.of(common.scope(), common.shard());
        if (across == null && !selection.equals(Selection.WORKSPACE)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    name + " works in one workspace, and takes no scope or shard",
                    "Name a member's directory as cwd.");
        }
        OperationCall call = new OperationCall(
                common.applyTo(context), common.cwd() != null && !common.cwd().isEmpty(), jobs, selection, null);
        boolean asked = common.scope() != null || common.shard() != null;
        return across != null
                        && (asked || unasked.test(arguments.request()))
                        && call.fleet().isWide()
                ? answer(across, call, arguments, paged)
                : answer(signature, call, arguments, paged);
    }

    private <A> OperationReply answer(
            Signature<Q, A> chosen, OperationCall call, CallArguments<Q> arguments, boolean paged) {
        CommonArguments common = arguments.common();
        A result = chosen.handler().apply(arguments.request(), call);
        if (result instanceof OperationReply reply) {
            return reply;
        }
        return paged && has(Trait.PAGED) && common.detail() != CommonArguments.Detail.FULL
                ? ResultPager.fitted(chosen.view(), result, Objects.requireNonNullElse(common.offset(), 0))
                : ResultPager.whole(chosen.view(), result);
    }
}
