package dev.versionx.cli.tui;

import dev.versionx.cli.tui.DashboardColumn.Cell;
import dev.versionx.saga.Progression;
import dev.versionx.text.Wording;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.dashboard.KnownRepository;
import dev.versionx.tools.view.StyledText.Span;
import dev.versionx.tools.view.StyledText.Style;
import dev.versionx.tools.view.TextLayout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every known repository on a line, members under their workspace, each cell filled in as its answer arrives. */
final class Dashboard extends Screen {
    private static final Cell WAITING = new Cell(Style.DIM, "…", "");
    private static final Cell NOTHING = new Cell(Style.DIM, "", "");
    private static final Cell ABSENT = new Cell(Style.WARNING, "not cloned", "To clone it, run: versionx fleet sync");

    private final ScreenStack session;
    private final Map<Path, Map<DashboardColumn, Cell>> answers = new HashMap<>();
    private List<KnownRepository> places = List.of();
    private Map<Path, Progression> openSagas = Map.of();
    private int changesSeen = -1;

    Dashboard(ScreenStack session) {
        this.session = session;
    }

    @Override
    String title() {
        long members = places.stream().filter(place -> place.outer() != null).count();
        return Wording.count(places.size() - members, "workspace")
                + (members == 0 ? "" : " · " + Wording.count(members, "member"));
    }

    @Override
    String keys() {
        return "enter events  u updates  p plans  n next release  s sagas  r refresh";
    }

    @Override
    void load() {
        if (changesSeen != session.changes()) {
            changesSeen = session.changes();
            chosen().ifPresentOrElse(place -> survey(family(place.home())), this::list);
        }
    }

    /** A saga may be another process's. When one ends, what its members have to release has changed. */
    @Override
    void tick() {
        session.watch(DashboardQueries::openSagas, open -> {
            openSagas.keySet().stream().filter(root -> !open.containsKey(root)).forEach(root -> survey(family(root)));
            openSagas = open;
        });
    }

    private void list() {
        session.await("Finding repositories", session.context().cwd(), KnownRepository::all, found -> {
            places = found;
            survey(found);
        });
    }

    private List<KnownRepository> family(Path root) {
        return places.stream()
                .filter(place -> place.directory().equals(root) || root.equals(place.outer()))
                .toList();
    }

    /** What needs a registry is asked last, so that a slow one holds nothing else up. An old survey fills a map that is no longer shown. */
    private void survey(List<KnownRepository> which) {
        which.forEach(place -> answers.put(place.directory(), new EnumMap<>(DashboardColumn.class)));
        for (DashboardColumn column : List.of(
                DashboardColumn.RUNTIMES, DashboardColumn.RELEASE, DashboardColumn.POLICY, DashboardColumn.UPDATES)) {
            for (KnownRepository place : which) {
                Map<DashboardColumn, Cell> cells = Objects.requireNonNull(answers.get(place.directory()));
                if (place.kind() == KnownRepository.Kind.ABSENT) {
                    cells.put(column, column == DashboardColumn.RELEASE ? ABSENT : NOTHING);
                } else if (place.kind() != KnownRepository.Kind.GROUP || !column.addsUp()) {
                    session.ask(
                            place.home(),
                            context -> column.answer(session, context, place),
                            cell -> cells.put(column, cell),
                            error -> cells.put(column, DashboardColumn.failed(error)));
                }
            }
        }
    }

    private Cell cell(KnownRepository place, DashboardColumn column) {
        Optional<Cell> inSaga = column == DashboardColumn.RELEASE ? inSaga(place) : Optional.empty();
        return inSaga.orElseGet(() -> place.kind() == KnownRepository.Kind.GROUP && column.addsUp()
                ? sum(place, column)
                : answer(place, column));
    }

    private Cell answer(KnownRepository place, DashboardColumn column) {
        return answers.getOrDefault(place.directory(), Map.of()).getOrDefault(column, WAITING);
    }

    private Optional<Cell> inSaga(KnownRepository place) {
        Optional<Progression> saga =
                Optional.ofNullable(openSagas.get(Objects.requireNonNullElse(place.outer(), place.directory())));
        return place.outer() == null
                ? saga.map(open -> new Cell(
                        SagaScreen.style(open.status()),
                        "saga " + SagaScreen.words(open.status()),
                        open.summary() + ". Press s to follow it."))
                : saga.stream()
                        .flatMap(open -> open.members().stream())
                        .filter(member -> member.name().equals(place.name()))
                        .findFirst()
                        .map(member -> new Cell(
                                SagaScreen.style(member.step()),
                                SagaScreen.words(member.step()),
                                Objects.requireNonNullElse(member.note(), "")));
    }

    /** Members that have not answered, or could not, never pass for members with nothing to do. */
    private Cell sum(KnownRepository group, DashboardColumn column) {
        List<KnownRepository> members = places.stream()
                .filter(place -> group.directory().equals(place.outer()))
                .toList();
        if (members.stream().anyMatch(member -> answer(member, column).equals(WAITING))) {
            return WAITING;
        }
        int count = members.stream()
                .mapToInt(member -> answer(member, column).count())
                .sum();
        String unknown = names(members.stream()
                .filter(member -> member.kind() == KnownRepository.Kind.ABSENT
                        || answer(member, column).style() == Style.REMOVED));
        if (count == 0 && !unknown.isEmpty()) {
            return new Cell(Style.WARNING, "unknown", "no answer from " + unknown);
        }
        return column.counted(
                count,
                (unknown.isEmpty() ? "" : "no answer from " + unknown + "; ") + "in "
                        + names(members.stream()
                                .filter(member -> answer(member, column).count() > 0)));
    }

    private static String names(Stream<KnownRepository> some) {
        return some.map(KnownRepository::name).collect(Collectors.joining(", "));
    }

    private Optional<KnownRepository> chosen() {
        return places.stream()
                .skip(Math.max(0, Math.min(cursor, places.size() - 1)))
                .findFirst();
    }

    @Override
    Body body(int columns) {
        if (places.isEmpty()) {
            return Body.notice("A workspace is listed once Versionx has planned something in it.", columns);
        }
        KnownRepository chosen = chosen().orElseThrow();
        List<List<Span>> details = new ArrayList<>(List.of(
                List.of(span(Style.HEADING, TextLayout.cut(chosen.directory().toString(), columns)))));
        for (DashboardColumn column : DashboardColumn.values()) {
            String detail = cell(chosen, column).detail();
            if (!detail.isEmpty()) {
                details.add(List.of(
                        new Span(Style.DIM, String.format(Locale.ROOT, "%-10s", Wording.id(column))),
                        span(Style.PLAIN, TextLayout.cut(detail, columns - 10))));
            }
        }
        return Body.list(
                Stream.concat(
                                Stream.of("repository"),
                                Arrays.stream(DashboardColumn.values()).map(DashboardColumn::heading))
                        .toList(),
                places.stream().map(this::row).toList(),
                details,
                columns);
    }

    private List<Span> row(KnownRepository place) {
        Span name = place.outer() == null
                ? span(Style.HEADING, place.name())
                : new Span(Style.PLAIN, "  " + span(Style.PLAIN, place.name()).text());
        return Stream.concat(
                        Stream.of(name),
                        Arrays.stream(DashboardColumn.values())
                                .map(column -> cell(place, column))
                                .map(cell -> span(cell.style(), cell.brief())))
                .toList();
    }

    @Override
    void press(String key) {
        switch (key) {
            case "r" -> list();
            case "s" -> session.open(new SagaListScreen(session));
            case "enter", "p", "n", "u" -> chosen().ifPresent(place -> enter(place, key));
            default -> {}
        }
    }

    private void enter(KnownRepository place, String key) {
        if (place.kind() == KnownRepository.Kind.ABSENT) {
            session.say(Style.WARNING, place.name() + " is not on this machine.");
            return;
        }
        Path home = place.home();
        switch (key) {
            case "enter" -> session.open(new AuditLogScreen(session, home));
            case "p" -> session.open(new PlanListScreen(session, home));
            case "n" -> PlanScreen.make(session, home, "release_plan", DashboardColumn.own(place));
            default ->
                session.open(new UpdatePicker(
                        session,
                        home,
                        DashboardColumn.own(place),
                        picked -> PlanScreen.make(session, home, "update_plan", picked)));
        }
    }
}
