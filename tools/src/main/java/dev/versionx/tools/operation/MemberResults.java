package dev.versionx.tools.operation;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.across.Reports;
import dev.versionx.error.Problem;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.json.OmitEmpty;
import dev.versionx.tools.view.MemberSections;
import dev.versionx.tools.view.PageWindow;
import dev.versionx.tools.view.ResultView;
import dev.versionx.tools.view.StyledText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One operation's answer from each member, side by side. */
public record MemberResults(
        String workspace,

        @JsonPropertyDescription("How many members have an error, on all pages.")
        int failed,

        List<Entry> members,

        @JsonPropertyDescription("The members that are known only from having been planned in.") @OmitEmpty
        List<String> undeclared) {
    record Entry(
            String name,
            String directory,

            @JsonPropertyDescription("What the tool answers in that member.") @Nullable
            Object result,

            @Nullable Problem error) {}

    public static <Q, R> Operation.Signature<Q, MemberResults> of(Operation.Signature<Q, R> own) {
        return of(own, (request, call) -> call.each(member -> own.handler().apply(request, member)));
    }

    /** For an operation that asks its members in a way of its own. */
    public static <Q, R> Operation.Signature<Q, MemberResults> of(
            Operation.Signature<Q, R> own, BiFunction<Q, OperationCall, List<Crowd.Result<R>>> members) {
        return new Operation.Signature<>(
                own.request(),
                MemberResults.class,
                (request, call) -> of(call, members.apply(request, call)),
                new OfMembers<>(own.result(), own.view()));
    }

    private static <R> MemberResults of(OperationCall call, List<Crowd.Result<R>> results) {
        return new MemberResults(
                call.fleet().core().root().toString(),
                (int) results.stream()
                        .filter(result -> result.failure() != null)
                        .count(),
                results.stream()
                        .map(result -> new Entry(
                                result.seat().name(),
                                result.seat().directory().toString(),
                                result.value(),
                                result.failure() == null ? null : Reports.problem(result.failure())))
                        .toList(),
                UndeclaredMembers.among(results.stream().map(Crowd.Result::seat).toList()));
    }

    private record OfMembers<R>(Class<R> type, ResultView<R> own) implements ResultView<MemberResults> {
        @Override
        public StyledText render(MemberResults answers) {
            StyledText report = new StyledText();
            answers.members()
                    .forEach(entry -> MemberSections.member(
                            report,
                            entry.name(),
                            Stream.ofNullable(entry.result()).map(type::cast).map(own::render),
                            entry.error()));
            return MemberSections.total(report, answers.members().size(), answers.failed(), answers.undeclared());
        }

        /** A large member goes on over several pages. */
        @Override
        public MemberResults page(MemberResults all, PageWindow window) {
            List<Entry> entries = new ArrayList<>();
            for (Entry entry : all.members()) {
                int before = window.page().count();
                window.take(List.of(entry));
                R part = entry.result() == null ? null : own.page(type.cast(entry.result()), window);
                if (window.page().count() > before) {
                    entries.add(new Entry(entry.name(), entry.directory(), part, entry.error()));
                }
            }
            return new MemberResults(all.workspace(), all.failed(), entries, all.undeclared());
        }
    }
}
