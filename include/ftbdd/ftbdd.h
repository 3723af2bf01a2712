/* ftbdd: exact fault-tree and event-tree analysis with binary decision diagrams.
 * This header brings in the whole interface. base.h states the conventions. */
#ifndef FTBDD_FTBDD_H
#define FTBDD_FTBDD_H

#include "ftbdd/analysis.h"
#include "ftbdd/base.h"
#include "ftbdd/control.h"
#include "ftbdd/cursor.h"
#include "ftbdd/event_tree.h"
#include "ftbdd/group.h"
#include "ftbdd/listing.h"
#include "ftbdd/manager.h"
#include "ftbdd/model.h"
#include "ftbdd/results.h"
#include "ftbdd/settings.h"
#include "ftbdd/status.h"

#endif
