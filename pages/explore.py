"""Explore: two models, questioned by pointing at a block pair or at a node."""

import numpy as np
import pandas as pd
import streamlit as st

from zicore._words import counted, percent
from zicore.analyses.compare import count_figures as counts
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.tables import terms
from zicore.analyses.compare.verdicts import unconverged
from zicore.analyses.explore import closeup_words as words
from zicore.analyses.explore import figures as closeups
from zicore.analyses.explore.block_pairs import BlockPair, Tallies
from zicore.analyses.explore.neighbourhood import Neighbourhood
from zicore.dashboard import choosers, pointing, settings, widgets
from zicore.dashboard.jobs import explore_tasks as tasks
from zicore.dashboard.pointing import LEFT, RIGHT, SHOW
from zicore.dashboard.settings import Setting, one_of, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.blocks.contents import block_summary
from zicore.models.family import name_to_type, title

LEVELS = (0.001, 0.01, 0.05, 0.1)
LEAST: Setting[int] = Setting("least", 1, within(1, 2**53), "explore", per_network=True)
AGAINST = Setting("against", settings.MODELS.default[1], name_to_type, "explore")
LEVEL = Setting("level", 0.05, one_of(LEVELS), "explore")
SOUGHT = Setting("find", "", str, "explore", per_network=True)

BLOCKS_SHOWN = 20


def explore(view: View) -> None:
    models = tuple(dict.fromkeys([LEFT.get(), RIGHT.get()]))
    pointing.listen(view)
    st.title(f"Explore {plain(view.title)}", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = st.segmented_control(
            "Look at",
            list(pointing.VIEWS),
            format_func=pointing.VIEWS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **SHOW.bind(),
        )
        st.space("stretch")
        if shown == "backbone":
            st.markdown("tested against", width="content")
            choosers.model("Model to test against", AGAINST)
        else:
            choosers.model("First model", LEFT)
            st.markdown("beside", width="content")
            choosers.model("Second model", RIGHT)
    result = view.compared((AGAINST.get(),) if shown == "backbone" else models)
    {"blocks": block_pairs, "node": one_node, "backbone": backbone}[str(shown)](view, result)
    for note in unconverged(result.fits):
        st.warning(plain(note))
    st.caption(
        f"{plain(terms(result))} Each model was fitted to the pairs shown here, which flatters a "
        "flexible one. The Models page tries them on pairs that they have not seen."
    )


def block_pairs(view: View, result: Comparison) -> None:
    network, blocks, titles = view.network, view.blocks, view.block_titles
    asked = choosers.asked_blocks(view)
    chosen = sorted({*range(min(blocks.count, BLOCKS_SHOWN)), *(asked or ())})
    job = view.start(tasks.tallied, result, blocks, chosen)
    tallies: Tallies = view.work.wait(job, "Setting the models against each block pair")
    step = min(LEAST.get().bit_length(), len(tallies.least) - 1)
    row, column = asked or tallies.furthest_off(step)
    widgets.lead(words.on_tallies(tallies, step))

    left, right = st.columns([6, 5], gap="medium")
    with left:
        how = step, network, blocks, titles, (row, column), pointing.narrow()
        wrong = widgets.once(
            tallies, (step, *how[4:]), lambda: closeups.wrong_block_pairs(tallies, *how)
        )
        widgets.chart(wrong, "wrong-block-pairs", "Click one to see why.")
    with right:
        st.markdown(f"**{plain(words.block_pair_title(network, blocks, row, column))}**")
        if has_pairs := bool(tallies.pairs[tallies.cell(row, column)]):
            shares = tallies.count_distribution
            own = widgets.once(
                tallies,
                (row, column),
                lambda: counts.count_distribution(shares(row, column), height=310),
            )
            widgets.figure(own, "block-pair-counts")
            said = words.on_block_pair(tallies, row, column)
            widgets.footer(said, "block-pair-counts", lambda: own.numbers)
        else:
            st.markdown("No pair can be observed here. Choose other blocks.")
    if has_pairs:
        job = view.start(tasks.one_block_pair, result, blocks, row, column)
        pair: BlockPair = view.work.wait(job, "Listing its pairs")
        pairs, links = map(int, tallies.observed[tallies.cell(row, column)][:2])
        for card, model in zip(st.columns(len(result.fits), border=True), result.fits, strict=True):
            card.markdown(f"**{title(model)}**  \n{words.on_q_and_rate(model, pair, links, pairs)}")
    with st.container(horizontal=True):
        choosers.block_pair(view, row, column)
        st.selectbox(
            "The matrices count pairs with",
            tallies.least[1:].tolist(),
            format_func=lambda least: f"{counted(least, 'edge')} or more",
            **LEAST.bind(int(tallies.least[step])),
        )
    if has_pairs:
        its_pairs(view, pair, f"pairs-of-blocks-{blocks.labels[row]}-{blocks.labels[column]}")
    members(view, row, column)


def its_pairs(view: View, pair: BlockPair, name: str) -> None:
    def named() -> pd.DataFrame:
        names = np.array(view.network.names, object)
        ends = choosers.end_titles(view.network)
        columns = {words: names[pair.pairs[end]] for end, words in ends.items()}
        table = pd.DataFrame(columns | {"Edges": pair.pairs["count"]})
        for model in pair.mean:
            table[f"{title(model)} expects"] = pair.pairs[f"{model} expected"]
            table[f"{title(model)}: % to meet"] = 100 * pair.pairs[f"{model} link"]
        return table

    st.header("Its pairs", anchor=False)
    table = widgets.once(pair, "table", named)
    pointing.node_table(table, "The pairs of this block pair", "pairs", ends=2)
    part = "" if pair.whole else "Its strongest links, and the pairs of its most active nodes. "
    how = f"{part}% to meet is the chance of at least one edge. Click a name to see that node."
    widgets.footer(how, name, lambda: table)


def members(view: View, row: int, column: int) -> None:
    network, blocks = view.network, view.blocks
    st.header("Who is in these blocks", anchor=False)
    chosen = dict.fromkeys((row, column))
    for place, block in zip(st.columns(len(chosen)), chosen, strict=True):
        with place:
            nodes = view.most_active[blocks.membership[view.most_active] == block]
            st.markdown(f"Block {plain(view.block_titles[block])} ({counted(len(nodes), 'node')})")
            table = choosers.nodes_described(network, nodes)
            pointing.node_table(
                table, f"The members of block {blocks.labels[block]}", f"members {block}", rows=6
            )
    folded = st.expander(f"All {counted(blocks.count, 'block')}", on_change="rerun")
    if folded.open:
        with folded:
            widgets.table(block_summary(network, blocks), "The blocks and what is in them")
            widgets.download_csv("Every node's block", "blocks", blocks.to_pandas)


def one_node(view: View, result: Comparison) -> None:
    network, blocks, titles = view.network, view.blocks, view.block_titles
    with st.container(horizontal=True, vertical_alignment="center"):
        node = choosers.node(view)
        block = int(blocks.membership[node])
        st.caption(plain(choosers.node_facts(network, node)))
        label = str(blocks.labels[block])
        if st.button(plain(f"Block {titles[block]}"), icon=":material/grid_view:", type="tertiary"):
            pointing.explore(blocks=(label, label))
    job = view.start(tasks.one_node, result, node)
    around: Neighbourhood = view.work.wait(job, "Asking the models about this node")
    widgets.lead(words.on_node(around, network))
    if not around.met.empty or not around.missed.empty:
        left, right = st.columns(2, gap="medium")
        with left:
            drawn = widgets.once(
                around,
                ("drawing", *titles),
                lambda: closeups.partners_drawn(around, network, blocks, titles),
            )
            widgets.chart(drawn, "neighbourhood", "Click one.")
        with right:
            beside = widgets.once(around, "dots", lambda: closeups.partner_counts(around, network))
            widgets.chart(beside, "node-counts")
    st.markdown(plain(words.on_ranges(around)))
    partners(view, around, network.names[node])


def partners(view: View, around: Neighbourhood, name: str) -> None:
    def named(rows: pd.DataFrame, chances: bool) -> pd.DataFrame:
        table = pd.DataFrame({"Node": [view.network.names[node] for node in rows["partner"]]})
        if view.network.directed:
            table["Direction"] = np.where(rows["incoming"], "incoming", "outgoing")
        table["Edges"] = rows["count"]
        for model in around.outlooks:
            table[f"{title(model)} expects"] = rows[f"{model} expected"]
            if chances:
                table[f"{title(model)}: % to meet"] = 100 * rows[f"{model} link"]
            else:
                ranges = map("{:,} to {:,}".format, rows[f"{model} low"], rows[f"{model} high"])
                table[f"{title(model)}: range"] = list(ranges)
        return table

    st.header("Whom the models expect it to meet", anchor=False)
    if around.missed.empty:
        st.markdown("Nobody: no model here gives one of its empty pairs an even chance to meet.")
    else:
        missed = named(around.missed, chances=True).drop(columns="Edges")
        pointing.node_table(missed, "Its likeliest empty pairs", "missed", rows=10)
        model, outlook = list(around.outlooks.items())[-1]
        ties = (
            f" It cannot tell {outlook.alike:,} of them apart, so their order means nothing."
            if outlook.alike > len(missed)
            else ""
        )
        how = f"Empty pairs with an even chance or more, the likeliest under {title(model)} first."
        widgets.footer(how + ties, f"{name}-expected-partners", lambda: missed)
    if not around.met.empty:
        st.header("Whom it met", anchor=False)
        met = named(around.met, chances=False)
        pointing.node_table(met, "Its links", "met")
        part = f"The {len(met):,} strongest links. " if len(met) < around.links else ""
        widgets.footer(f"{part}Click a name to see that node.", f"{name}-partners", lambda: met)


def backbone(view: View, result: Comparison) -> None:
    network, model, level = view.network, next(iter(result.fits)), LEVEL.get()
    job = view.start(tasks.backbone, result, model, level, view.blocks, view.block_titles)
    found: tasks.Backbone = view.work.wait(job, "Testing every pair")
    widgets.lead(words.on_backbone(found.pairs, network, model))
    left, right = st.columns(2, gap="medium")
    with left:
        if (pictures := found.pictures) is not None:
            drawn = widgets.once(found, "drawing", lambda: drawings(pictures, True, 330))
            widgets.chart(drawn, "backbone-drawing", "Click a node to explore it.")
    with right if found.pictures else st.container():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            sought = st.text_input("Find a node in it", disabled=found.pairs.empty, **SOUGHT.bind())
            st.selectbox(
                "False discoveries",
                LEVELS,
                format_func=percent,
                width=150,
                help="The share of the pairs found that may be there by chance alone.",
                **LEVEL.bind(),
            )
        if not found.pairs.empty:
            table = choosers.containing(found.pairs, sought or "")
            columns = choosers.end_titles(network) | {"count": "Edges", "expected": "Expected"}
            table = table.filter([*columns, "p_value"]).rename(columns=columns | {"p_value": "p"})
            pointing.node_table(table, "The pairs of the backbone", "backbone", ends=2, rows=9)
            how = "p is the chance of so many edges or more; 0 stands for below 1e-300."
            widgets.footer(how, f"backbone-{model}", lambda: found.pairs)
    st.caption(plain(found.note))
    st.header("Which model to test against", anchor=False)
    st.markdown(
        "- **CLCM** finds the pairs that meet more than their nodes' activity explains. Groups "
        "stay in the picture.\n"
        "- **DCSBM** also allows for the blocks, and finds the ties that stand out in a group.\n"
        "- **zi-DCSBM** sets the extra zeros aside, and finds the strong ties.\n"
        "- **nb-**, **zinb-** and **latent** models expect some very large counts, so they leave "
        "little or nothing. Use them to look for outliers and errors in the data."
    )


run_page("explore", explore)
